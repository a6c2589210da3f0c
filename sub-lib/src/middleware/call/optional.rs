//! Layers that may be off.
//!
//! An `Option` of the list `a, b` becomes the list `Option<A>, Option<B>`. It has the same length and
//! names whether it is on or off, and a layer that is off passes each call to the next one.

use super::list::{DeclaredLayer, End, LayerList, Link, end};
use super::step::{AsyncLayerStep, Depth, Ending, LayerStep};
use crate::support::EitherFuture;

/// A list that can be turned on or off as a whole.
pub trait Switchable: Sized {
    /// The list, with an `Option` around each layer.
    type Switched: LayerList;

    fn switch(list: Option<Self>) -> Self::Switched;
}

impl Switchable for End {
    type Switched = End;

    #[inline(always)]
    fn switch(_: Option<Self>) -> End {
        end()
    }
}

impl<L: DeclaredLayer, Rest: Switchable> Switchable for Link<L, Rest> {
    type Switched = Link<Option<L>, Rest::Switched>;

    #[inline(always)]
    fn switch(list: Option<Self>) -> Self::Switched {
        let (layer, rest) = list.map(|list| (list.layer, list.rest)).unzip();
        Link { layer, rest: Rest::switch(rest) }
    }
}

impl<L: DeclaredLayer> DeclaredLayer for Option<L> {
    const NAME: &'static str = L::NAME;
    const OWNS_NEXT: bool = L::OWNS_NEXT;
    type NextDepth<D: Depth> = L::NextDepth<D>;
    // When it is off, what follows gets the signature that came before it.
    type Source<Before> = Before;
    type Request<Inner> = L::Request<Inner>;
}

impl<L, Following, Args, R, Rest, E> LayerStep<Args, R, Link<Following, Rest>, E> for Option<L>
where
    L: LayerStep<Args, R, Link<Following, Rest>, E>,
    Following: LayerStep<Args, R, Rest, E>,
{
    #[inline]
    fn run(&self, rest: &Link<Following, Rest>, ending: &Ending<E>, args: Args) -> R {
        match self {
            Some(layer) => layer.run(rest, ending, args),
            None => rest.layer.run(&rest.rest, ending, args),
        }
    }
}

impl<L, Following, Args: Send, R, Rest: Sync, E: Sync>
    AsyncLayerStep<Args, R, Link<Following, Rest>, E> for Option<L>
where
    L: DeclaredLayer + AsyncLayerStep<Args, R, Link<Following, Rest>, E>,
    Following: AsyncLayerStep<Args, R, Rest, E>,
{
    #[inline]
    fn run<'a, D: Depth>(
        &'a self,
        rest: &'a Link<Following, Rest>,
        ending: &'a Ending<E>,
        args: Args,
    ) -> impl Future<Output = R> + Send {
        match self {
            Some(layer) => EitherFuture::First { future: layer.run::<D>(rest, ending, args) },
            // Both arms go on at the same depth, so the inner layers are compiled only once.
            None => EitherFuture::Second {
                future: rest.layer.enter::<L::NextDepth<D>>(&rest.rest, ending, args),
            },
        }
    }
}
