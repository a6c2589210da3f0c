//! The steps by which `middleware!` builds a stack, and tells an endpoint closure its types.
//!
//! `check.rs` shows an expansion that calls them in order.

use std::marker::PhantomData;

use super::check::{
    Admits, Anything, Awaits, Feeds, Joins, JoinsAsync, Keeps, SendsArguments, Shares,
    SharesEndpoint, Shows, Source,
};
use super::endpoint::AsyncClosureEndpoint;
use crate::middleware::call::{AsyncCall, AsyncHandler, EndedList, LayerList, SyncCall};
use crate::middleware::middleware::{IntoMiddleware, Middleware};

/// Carries a stack's signature through the expansion. `Call` is a `SyncCall` or an `AsyncCall`,
/// `Signature` is a function pointer type, and `Shape` is the type that the macro declares for it.
pub struct Signed<Call, Signature, Shape>(PhantomData<fn(Call, Signature, Shape)>);

impl<Call, Signature, Shape> Signed<Call, Signature, Shape> {
    /// Takes the shape's constructor. That makes `Shape` and `Signature` infer the same type for
    /// each `_` that the user wrote.
    #[inline(always)]
    pub fn of<Shown, Out>(_: fn(Signature) -> Shape) -> Out
    where
        Shape: Shows<Signature, Self, Shown> + SendsArguments<Signature, Shown, Out>,
    {
        let shown = <Shape as Shows<_, _, _>>::pass(Self(PhantomData));
        <Shape as SendsArguments<_, _, _>>::pass(shown)
    }

    #[inline(always)]
    pub fn start(&self) -> Position<Call, Signature, Source<Shape>> {
        Position(PhantomData)
    }

    #[inline(always)]
    pub fn middleware<List>(&self, list: List) -> Middleware<Shape, List>
    where
        Shape: Feeds<EndedList<List, Anything>>,
    {
        Middleware::new(list)
    }
}

impl<const N: usize, Signature, Shape> Signed<SyncCall<N>, Signature, Shape> {
    #[inline(always)]
    pub fn join<Code, Out>(&self, code: Code) -> Out
    where
        Shape: Joins<Signature, Code, Out>,
    {
        Shape::pass(code)
    }
}

impl<const N: usize, Signature, Shape> Signed<AsyncCall<N>, Signature, Shape> {
    /// Hands on the endpoint, after checking that threads can share it.
    #[inline(always)]
    pub fn share<Endpoint, Out>(&self, endpoint: Endpoint) -> Out
    where
        (): SharesEndpoint<(), Endpoint, Out>,
    {
        <() as SharesEndpoint<(), Endpoint, Out>>::pass(endpoint)
    }

    #[inline(always)]
    pub fn join<Code, Out>(&self, code: Code) -> Out
    where
        Shape: JoinsAsync<Signature, Code, Out>,
    {
        Shape::pass(code)
    }
}

#[inline(always)]
pub fn list_of<M: IntoMiddleware<Kind>, Kind>(layer: M) -> M::List {
    layer.into_middleware().list
}

/// Hands on a part of an item's stack, after checking that threads can share it.
#[inline(always)]
pub fn kept<Part, Out>(part: Part) -> Out
where
    (): Keeps<(), Part, Out>,
{
    <() as Keeps<(), Part, Out>>::pass(part)
}

/// Hands on what the endpoint closure of an async stack returns, after checking that it can be
/// awaited.
#[inline(always)]
pub fn future<T, Out>(answer: T) -> Out
where
    (): Awaits<(), T, Out>,
{
    <() as Awaits<(), T, Out>>::pass(answer)
}

/// A place between two layers. `From` decides the signature there: it is the stack's [`Source`], or
/// the last layer that passed on another signature.
pub struct Position<Call, Signature, From>(PhantomData<fn(Call, Signature, From)>);

impl<Call, Signature, From> Position<Call, Signature, From> {
    #[inline(always)]
    pub fn admit<List: LayerList, Shared, Out>(
        self,
        list: List,
    ) -> (Position<Call, Signature, List::Source<From>>, Out)
    where
        Call: Shares<Signature, List, Shared>,
        From: Admits<Signature, Shared, Out>,
    {
        (Position(PhantomData), From::pass(Call::pass(list)))
    }

    #[inline(always)]
    pub fn closure<Code, Inferred>(self, code: Code) -> Code
    where
        From: Expects<Code, Inferred>,
    {
        code
    }

    #[inline(always)]
    pub fn async_closure<Code, Caller, Inferred>(
        self,
        code: Code,
        call: Caller,
    ) -> AsyncClosureEndpoint<Code, Caller>
    where
        From: Expects<AsyncClosureEndpoint<Code, Caller>, Inferred>,
    {
        AsyncClosureEndpoint { code, call }
    }
}

/// Bounds a closure by the signature that it is called with, from which the compiler infers its
/// types. `Inferred` holds the generic types in that signature.
pub trait Expects<Endpoint, Inferred> {}

impl<Shape: Expects<Endpoint, Inferred>, Endpoint, Inferred> Expects<Endpoint, Inferred>
    for Source<Shape>
{
}

/// [`AsyncHandler::handle`], behind an opaque type. Awaiting the trait's own future of a stack that
/// ends in an async closure often crashes an incremental build, as in rust-lang/rust#154857.
#[inline(always)]
pub fn start<H: AsyncHandler<Args, R>, Args, R>(
    handler: &H,
    args: Args,
) -> impl Future<Output = R> + Send {
    handler.handle(args)
}
