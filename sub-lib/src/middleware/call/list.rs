//! Layers as a typed list: `a, b` is a `Link<A, Link<B, End>>`.
//!
//! A layer's bound names the next layer directly, with no wrapper between them, so the trait solver
//! goes one level deeper for each layer. With two levels, 64 layers would pass the recursion limit.

use std::marker::PhantomData;

use super::depth::Outermost;
use super::handler::{AsyncHandler, Handler, Seal};
use super::step::{AsyncLayerStep, Depth, Ending, LayerStep};

/// A list of layers: the outermost one, and the list of the others.
#[derive(Clone, Copy)]
pub struct Link<L, Rest> {
    pub(crate) layer: L,
    pub(crate) rest: Rest,
}

/// The step that calls the endpoint.
#[derive(Clone, Copy)]
pub struct Last;

/// The empty list.
pub type End = Link<Last, ()>;

#[inline(always)]
pub fn end() -> End {
    Link { layer: Last, rest: () }
}

impl<Args, R, E: Handler<Args, R>> LayerStep<Args, R, (), E> for Last {
    #[inline(always)]
    fn run(&self, (): &(), ending: &Ending<E>, args: Args) -> R {
        ending.endpoint.handle(args)
    }
}

impl<Args, R, E: AsyncHandler<Args, R>> AsyncLayerStep<Args, R, (), E> for Last {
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
pub trait DeclaredLayer {
    const NAME: &'static str;
    /// Whether its `next` is an `OwnedNext`.
    const OWNS_NEXT: bool = false;
    /// The depth at which it calls `next`, if it runs at the depth `D`.
    type NextDepth<D: Depth>: Depth;
    /// What decides the signature after this layer. That is the layer itself if it passes on
    /// another signature, and otherwise `Before`, which decided it so far.
    type Source<Before>;
    /// The [`LayerList::Request`] of a list that starts with this layer, if that of the rest is
    /// `Inner`.
    type Request<Inner>;
}

/// Marks a list of async layers whose one argument has just the type `Request`. `tower/service.rs`
/// says why that matters.
pub struct NamedRequest<Request>(PhantomData<fn(Request)>);

/// Marks any other list: its layers are generic over their argument, or could not wrap a service.
pub struct AnyRequest;

/// What is known of a list of layers apart from any call: its length, its names, and how to extend
/// it.
pub trait LayerList {
    /// [`NamedRequest`] or [`AnyRequest`].
    type Request;
    /// [`DeclaredLayer::Source`], after the last layer.
    type Source<Before>;
    /// This list, followed by the list `Tail`.
    type Then<Tail>;

    fn count() -> usize;
    /// Whether any of the layers takes an `OwnedNext`.
    fn owns_next() -> bool;
    fn push_names(names: &mut Vec<&'static str>);
    fn then<Tail>(self, tail: Tail) -> Self::Then<Tail>;
}

impl LayerList for End {
    type Request = AnyRequest;
    type Source<Before> = Before;
    type Then<Tail> = Tail;

    #[inline(always)]
    fn count() -> usize {
        0
    }

    fn owns_next() -> bool {
        false
    }

    fn push_names(_: &mut Vec<&'static str>) {}

    #[inline(always)]
    fn then<Tail>(self, tail: Tail) -> Tail {
        tail
    }
}

impl<L: DeclaredLayer, Rest: LayerList> LayerList for Link<L, Rest> {
    type Request = L::Request<Rest::Request>;
    type Source<Before> = Rest::Source<L::Source<Before>>;
    type Then<Tail> = Link<L, Rest::Then<Tail>>;

    #[inline(always)]
    fn count() -> usize {
        Rest::count() + 1
    }

    fn owns_next() -> bool {
        L::OWNS_NEXT || Rest::owns_next()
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

pub(crate) fn names<L: LayerList>() -> Vec<&'static str> {
    let mut names = Vec::new();
    L::push_names(&mut names);
    names
}

/// A list with its endpoint. `Held` is the list itself, or a pointer to it.
#[derive(Clone, Copy)]
pub struct EndedList<Held, E> {
    list: Held,
    ending: Ending<E>,
}

impl<Held: Holds, E> EndedList<Held, E> {
    #[inline(always)]
    pub fn new(list: Held, endpoint: E) -> Self {
        Self::at(0, list, endpoint)
    }

    /// As `new`, for a list that follows `index` other layers of a `Middler`.
    #[inline(always)]
    pub(crate) fn at(index: usize, list: Held, endpoint: E) -> Self {
        Self { list, ending: Ending { endpoint, position: index + Held::count() } }
    }
}

/// Lets an [`EndedList`] own its list, borrow it or share it through an `Arc`.
pub trait Holds {
    type First;
    type Rest;

    fn count() -> usize;
    fn list(&self) -> &Link<Self::First, Self::Rest>;
}

impl<L, Rest> Holds for Link<L, Rest>
where
    Self: LayerList,
{
    type First = L;
    type Rest = Rest;

    #[inline(always)]
    fn count() -> usize {
        <Self as LayerList>::count()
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

impl<Held: Holds, E, Args, R> Handler<Args, R> for EndedList<Held, E>
where
    Held::First: LayerStep<Args, R, Held::Rest, E>,
{
    const SEAL: Seal = Seal;

    #[inline(always)]
    fn handle(&self, args: Args) -> R {
        let Link { layer, rest } = self.list.list();
        layer.run(rest, &self.ending, args)
    }
}

impl<Held: Holds<Rest: Sync> + Sync, E: Sync, Args: Send, R> AsyncHandler<Args, R>
    for EndedList<Held, E>
where
    Held::First: AsyncLayerStep<Args, R, Held::Rest, E>,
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
