//! Layers as a typed list.
//!
//! A layer's bound names the next layer directly, with no wrapper between them, so the trait solver
//! goes one level deeper for each layer. With two levels, 64 layers would pass the recursion limit.

use std::marker::PhantomData;

use super::depth::{Depth, Outermost};
use super::handler::Seal;
use super::{AsyncHandler, Handler};

#[derive(Clone, Copy, Debug)]
pub struct Link<L, Rest> {
    pub(crate) layer: L,
    pub(crate) rest: Rest,
}

/// The step that calls the endpoint.
#[derive(Clone, Copy, Debug)]
pub struct Last;

/// The empty list.
pub type End = Link<Last, ()>;

#[inline(always)]
pub fn end() -> End {
    Link { layer: Last, rest: () }
}

/// What follows a list. It is apart from the list, so that one list can serve many endpoints.
#[derive(Clone, Copy, Debug)]
pub struct Ending<E> {
    pub(crate) endpoint: E,
    /// How many layers stand before the endpoint.
    pub(crate) position: usize,
}

/// A layer that takes `Args` and gives `R`, if the list `Rest` and the endpoint `E` follow it.
#[diagnostic::on_unimplemented(
    message = "a layer cannot be called with `{Args}` to give `{R}`",
    label = "one of these layers does not fit",
    note = "each layer has the signature of the `next` before it, and is `async` only if that is"
)]
pub trait Step<Args, R, Rest, E> {
    fn run(&self, rest: &Rest, ending: &Ending<E>, args: Args) -> R;
}

#[diagnostic::on_unimplemented(
    message = "a layer cannot be called with `{Args}` and awaited to give `{R}`",
    label = "one of these layers does not fit",
    note = "each layer has the signature of the `next` before it, and is `async` if that is"
)]
pub trait AsyncStep<Args, R, Rest, E>: Sized + Sync {
    /// `D` counts this layer too.
    fn run<'a, D: Depth>(
        &'a self,
        rest: &'a Rest,
        ending: &'a Ending<E>,
        args: Args,
    ) -> impl Future<Output = R> + Send;

    /// Runs it from inside `D` other layers.
    #[inline(always)]
    fn enter<'a, D: Depth>(
        &'a self,
        rest: &'a Rest,
        ending: &'a Ending<E>,
        args: Args,
    ) -> impl Future<Output = R> + Send
    where
        Args: Send,
        Rest: Sync,
        E: Sync,
    {
        D::run(self, rest, ending, args)
    }
}

impl<Args, R, E: Handler<Args, R>> Step<Args, R, (), E> for Last {
    #[inline(always)]
    fn run(&self, (): &(), ending: &Ending<E>, args: Args) -> R {
        ending.endpoint.handle(args)
    }
}

impl<Args, R, E: AsyncHandler<Args, R>> AsyncStep<Args, R, (), E> for Last {
    #[inline(always)]
    fn run<'a, D: Depth>(
        &'a self,
        (): &'a (),
        ending: &'a Ending<E>,
        args: Args,
    ) -> impl Future<Output = R> + Send {
        ending.endpoint.handle_within::<D>(args)
    }

    // An endpoint is no layer, so it is neither counted nor boxed.
    #[inline(always)]
    fn enter<'a, D: Depth>(
        &'a self,
        (): &'a (),
        ending: &'a Ending<E>,
        args: Args,
    ) -> impl Future<Output = R> + Send {
        ending.endpoint.handle_within::<D>(args)
    }
}

/// What `#[layer]` says of a layer besides its code.
pub trait Declared {
    const NAME: &'static str;
    /// Who decides the signature after this layer: itself if it passes on another, else `Before`.
    type Source<Before>;
    /// What a list that starts with this layer knows of its request, if the rest knows `Inner`.
    type Request<Inner>;
}

/// The layers are async, and take one argument of just this type.
pub struct NamedRequest<Request>(PhantomData<fn(Request)>);

/// The layers are generic over their argument, or are not such as a service could have.
pub struct AnyRequest;

pub trait Layers {
    /// [`NamedRequest`] or [`AnyRequest`].
    type Request;
    type Source<Before>;
    type Then<Tail>;

    fn count() -> usize;
    fn push_names(names: &mut Vec<&'static str>);
    fn then<Tail>(self, tail: Tail) -> Self::Then<Tail>;
}

impl Layers for End {
    type Request = AnyRequest;
    type Source<Before> = Before;
    type Then<Tail> = Tail;

    #[inline(always)]
    fn count() -> usize {
        0
    }

    fn push_names(_: &mut Vec<&'static str>) {}

    #[inline(always)]
    fn then<Tail>(self, tail: Tail) -> Tail {
        tail
    }
}

impl<L: Declared, Rest: Layers> Layers for Link<L, Rest> {
    type Request = L::Request<Rest::Request>;
    type Source<Before> = Rest::Source<L::Source<Before>>;
    type Then<Tail> = Link<L, Rest::Then<Tail>>;

    #[inline(always)]
    fn count() -> usize {
        Rest::count() + 1
    }

    fn push_names(names: &mut Vec<&'static str>) {
        names.push(L::NAME);
        Rest::push_names(names);
    }

    #[inline(always)]
    fn then<Tail>(self, tail: Tail) -> Self::Then<Tail> {
        Link { layer: self.layer, rest: self.rest.then(tail) }
    }
}

pub(crate) fn names<L: Layers>() -> Vec<&'static str> {
    let mut names = Vec::new();
    L::push_names(&mut names);
    names
}

/// A list with its endpoint. `Held` is the list itself, or a pointer to it.
#[derive(Clone, Copy, Debug)]
pub struct Linked<Held, E> {
    list: Held,
    ending: Ending<E>,
}

impl<Held: Holds, E> Linked<Held, E> {
    #[inline(always)]
    pub fn new(list: Held, endpoint: E) -> Self {
        Self::at(0, list, endpoint)
    }

    /// `index` is that of the first layer.
    #[inline(always)]
    pub(crate) fn at(index: usize, list: Held, endpoint: E) -> Self {
        Self { list, ending: Ending { endpoint, position: index + Held::count() } }
    }
}

/// A list, or a pointer to one.
pub trait Holds {
    type First;
    type Rest;

    fn count() -> usize;
    fn list(&self) -> &Link<Self::First, Self::Rest>;
}

impl<L, Rest> Holds for Link<L, Rest>
where
    Self: Layers,
{
    type First = L;
    type Rest = Rest;

    #[inline(always)]
    fn count() -> usize {
        <Self as Layers>::count()
    }

    #[inline(always)]
    fn list(&self) -> &Self {
        self
    }
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<List: Holds> Holds for $pointer {
            type First = List::First;
            type Rest = List::Rest;

            #[inline(always)]
            fn count() -> usize {
                List::count()
            }

            #[inline(always)]
            fn list(&self) -> &Link<List::First, List::Rest> {
                List::list(self)
            }
        }
    )*};
}

pointers!(&List, std::sync::Arc<List>);

impl<Held: Holds, E, Args, R> Handler<Args, R> for Linked<Held, E>
where
    Held::First: Step<Args, R, Held::Rest, E>,
{
    const SEAL: Seal = Seal;

    #[inline(always)]
    fn handle(&self, args: Args) -> R {
        let Link { layer, rest } = self.list.list();
        layer.run(rest, &self.ending, args)
    }
}

impl<Held: Holds<Rest: Sync> + Sync, E: Sync, Args: Send, R> AsyncHandler<Args, R>
    for Linked<Held, E>
where
    Held::First: AsyncStep<Args, R, Held::Rest, E>,
{
    const SEAL: Seal = Seal;

    #[inline(always)]
    fn handle(&self, args: Args) -> impl Future<Output = R> + Send {
        self.handle_within::<Outermost>(args)
    }

    #[inline(always)]
    fn handle_within<D: Depth>(&self, args: Args) -> impl Future<Output = R> + Send {
        let Link { layer, rest } = self.list.list();
        layer.enter::<D>(rest, &self.ending, args)
    }
}
