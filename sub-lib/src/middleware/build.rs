//! How `middleware!` checks each layer where it is written, and tells a closure its types.

#![expect(missing_debug_implementations, reason = "these live only inside one expansion")]

use std::marker::PhantomData;

use super::layers::{IntoMiddleware, Middleware};
use super::list::{Declared, Layers, Linked};
use super::{AsyncHandler, Handler};

/// A stack's signature, as a function pointer type and as the macro's own type that knows its shape.
pub struct Signed<Call, Signature, Shape>(PhantomData<fn() -> (Call, Signature, Shape)>);

impl<Call, Signature, Shape> Signed<Call, Signature, Shape> {
    /// Takes the shape's constructor, which ties the two types where the signature has a `_`.
    #[inline(always)]
    pub fn new(_: fn(Signature) -> Shape) -> Self {
        Self(PhantomData)
    }

    #[inline(always)]
    pub fn start(&self) -> Position<Signature, Source<Shape>> {
        Position(PhantomData)
    }

    #[inline(always)]
    pub fn checked<H>(&self, handler: H) -> H
    where
        Shape: Feeds<H>,
    {
        handler
    }

    #[inline(always)]
    pub fn middleware<List>(&self, list: List) -> Middleware<Shape, List>
    where
        Shape: Feeds<Linked<List, Anything>>,
    {
        Middleware::new(list)
    }
}

/// A shape whose every call the handler `H` takes.
#[diagnostic::on_unimplemented(
    message = "a type in this signature hides a lifetime",
    note = "write each one, as in `Cow<'_, str>` or `&mut Formatter<'_>`"
)]
pub trait Feeds<H> {}

/// An endpoint for every signature, so that layers can be checked alone. It is never made.
pub enum Anything {}

impl<Args, R> Handler<Args, R> for Anything {
    fn handle(&self, _: Args) -> R {
        match *self {}
    }
}

impl<Args, R> AsyncHandler<Args, R> for Anything {
    fn handle(&self, _: Args) -> impl Future<Output = R> + Send {
        std::future::pending()
    }
}

/// Stands for the stack's own signature, until a layer passes on another.
pub struct Source<Shape>(Shape);

/// A place in the list. `From` is the [`Source`], or the last layer that changed the signature.
pub struct Position<Signature, From>(PhantomData<fn() -> (Signature, From)>);

impl<Signature, From> Position<Signature, From> {
    #[inline(always)]
    pub fn admit<List: Layers>(
        self,
        list: List,
    ) -> (Position<Signature, List::Source<From>>, From::List)
    where
        From: Admits<Signature, List>,
    {
        (Position(PhantomData), From::admit(list))
    }

    #[inline(always)]
    pub fn closure<Code, Inferred>(self, code: Code) -> Code
    where
        From: Expects<Code, Inferred>,
    {
        code
    }

    #[inline(always)]
    pub fn async_closure<Code, Call, Inferred>(self, code: Code, call: Call) -> Lending<Code, Call>
    where
        From: Expects<Lending<Code, Call>, Inferred>,
    {
        Lending { code, call }
    }
}

#[inline(always)]
pub fn list_of<M: IntoMiddleware>(layer: M) -> M::List {
    layer.into_middleware().list
}

/// Passes on a layer that fits. One that does not is left without a type, which keeps the check of
/// the whole stack from reporting it again.
#[diagnostic::on_unimplemented(
    message = "this layer does not fit the stack's signature, `{Signature}`",
    label = "expected a layer of that signature",
    note = "its parameters before `next` and its result must match, and it is `async` only if the stack is",
    note = "the settings of an async layer must be `Sync`"
)]
pub trait Admits<Signature, List> {
    type List;

    fn admit(list: List) -> Self::List;
}

#[diagnostic::do_not_recommend]
impl<Signature, Shape, List> Admits<Signature, List> for Source<Shape>
where
    Shape: Feeds<Linked<List, Anything>>,
{
    type List = List;

    #[inline(always)]
    fn admit(list: List) -> List {
        list
    }
}

/// After a change of signature, only the check of the whole stack knows the types.
#[diagnostic::do_not_recommend]
impl<Signature, L: Declared, List> Admits<Signature, List> for L {
    type List = List;

    #[inline(always)]
    fn admit(list: List) -> List {
        list
    }
}

/// Bounds a closure by the signature that it is called with, from which the compiler infers its
/// types. `Inferred` holds the generic types in that signature.
pub trait Expects<Endpoint, Inferred> {}

impl<Shape: Expects<Endpoint, Inferred>, Endpoint, Inferred> Expects<Endpoint, Inferred>
    for Source<Shape>
{
}

/// An async closure whose future may borrow its captures. No bound can ask that such a future be
/// `Send`, so `call` is a second closure that captures nothing and takes the first as an argument.
#[derive(Clone, Copy)]
pub struct Lending<Code, Call> {
    code: Code,
    call: Call,
}

impl<Code: Sync, Call, Args, R> AsyncHandler<Args, R> for Lending<Code, Call>
where
    Call: for<'code> AsyncHandler<(&'code Code, Args), R>,
{
    #[inline(always)]
    fn handle(&self, args: Args) -> impl Future<Output = R> + Send {
        self.call.handle((&self.code, args))
    }
}

/// Sorts an endpoint by method look-up: a tower service finds an inherent `adapt`, all else [`AsIs`].
pub struct Probe<E, Request>(PhantomData<fn() -> (E, Request)>);

impl<E, Request> Probe<E, Request> {
    #[inline(always)]
    pub fn of(_: &E) -> Self {
        Self(PhantomData)
    }
}

pub trait AsIs<E>: Sized {
    #[inline(always)]
    fn adapt(self, endpoint: E) -> E {
        endpoint
    }
}

impl<E> AsIs<E> for Probe<E, ()> {}
