//! A handle on what follows a layer that can outlive the call.
//!
//! A `Next` borrows the inner layers and the endpoint from the stack. An `OwnedNext` clones them
//! into an `Arc` when its layer is called, so a stack without one shares nothing and counts nothing.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::handler::{AsyncHandler, Handler, Seal, delegate};
use super::list::{LayerList, Link};
use super::next::{AsyncCall, SyncCall};
use super::step::{AsyncLayerStep, Depth, Ending, LayerStep};
use crate::support::{every_arity, shown_once};

/// A [`Next`](crate::Next) that is `Clone + 'static`, so that it can go into a spawned task or a
/// returned future.
///
/// Each call of its layer clones the inner layers' settings and the endpoint into one allocation.
/// These must therefore be `Clone + 'static`, except in a [`Middler`](crate::Middler). It is `Send`
/// in an async layer, and in a plain one that is marked `#[layer(send)]`.
///
/// ```
/// use sub_lib::{OwnedNext, layer, middleware};
///
/// /// Finishes the call even if the caller stops waiting.
/// #[layer]
/// async fn detach(n: u32, next: OwnedNext) -> u32 { tokio::spawn(next.call(n)).await.unwrap() }
///
/// let double = middleware!(async fn(u32) -> u32 = detach() => async |n| n * 2);
/// assert_eq!(tokio::runtime::Runtime::new()?.block_on(double.call(4)), 8);
/// # Ok::<(), std::io::Error>(())
/// ```
// Rustc quotes the line below when a function that is no layer takes a bare `OwnedNext`.
#[rustfmt::skip]
pub struct OwnedNext<Call, Rest> { // Outside a `#[layer]`, write `impl Handler<(A,), R>` or `impl AsyncHandler<(A,), R>`.
    rest: Arc<Rest>,
    index: usize,
    call: PhantomData<fn() -> Call>,
}

impl<Call, Rest> OwnedNext<Call, Rest> {
    /// The position in its stack of the layer that got this `next`. The outermost is 0.
    ///
    /// ```
    /// # use sub_lib::{OwnedNext, layer, middleware};
    /// #[layer]
    /// fn count(next: OwnedNext) -> usize { next.index() + next.call() }
    ///
    /// assert_eq!(middleware!(fn() -> usize = count, count, count => || 0).call(), 3);
    /// ```
    #[inline]
    #[must_use]
    pub fn index(&self) -> usize {
        self.index
    }
}

macro_rules! calls {
    ($count:tt $([$type:ident $value:ident $lifetime:lifetime $($spare:tt)*])*) => {
        shown_once! { $count
            #[allow(clippy::too_many_arguments)]
            impl<Rest> OwnedNext<SyncCall<$count>, Rest> {
                /// Runs the inner layers and the endpoint. It takes as many arguments as the signature has.
                #[inline(always)]
                pub fn call<$($type,)* R>(&self, $($value: $type),*) -> R
                where
                    Rest: Handler<($($type,)*), R>,
                {
                    Rest::handle(&self.rest, ($($value,)*))
                }
            }

            #[allow(clippy::too_many_arguments)]
            impl<Rest> OwnedNext<AsyncCall<$count>, Rest> {
                /// Runs the inner layers and the endpoint, when awaited. The future does not borrow `self`.
                #[inline]
                pub fn call<$($type: Send,)* R>(
                    &self,
                    $($value: $type),*
                ) -> impl Future<Output = R> + Send + use<Rest, $($type,)* R>
                where
                    Rest: AsyncHandler<($($type,)*), R> + Send,
                {
                    let rest = Arc::clone(&self.rest);
                    async move { Rest::handle(&rest, ($($value,)*)).await }
                }
            }
        }
    };
}

every_arity!(calls);

delegate!([Call, Rest] OwnedNext<Call, Rest> => Rest, |next| &next.rest);
delegate!([Call, Rest] &OwnedNext<Call, Rest> => Rest, |next| &next.rest);

impl<Call, Rest> Clone for OwnedNext<Call, Rest> {
    fn clone(&self) -> Self {
        Self { rest: Arc::clone(&self.rest), index: self.index, call: PhantomData }
    }
}

impl<Call, Rest> fmt::Debug for OwnedNext<Call, Rest> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OwnedNext").field("index", &self.index).finish()
    }
}

/// The `Rest` of every `OwnedNext`: clones of the inner layers and the endpoint, for calls at the
/// depth `D`.
pub struct ClonedRest<List, E, D> {
    list: List,
    ending: Ending<E>,
    depth: PhantomData<fn() -> D>,
}

impl<L: LayerStep<Args, R, Rest, E>, Rest, E, D, Args, R> Handler<Args, R>
    for ClonedRest<Link<L, Rest>, E, D>
{
    const SEAL: Seal = Seal;

    #[inline(always)]
    fn handle(&self, args: Args) -> R {
        self.list.layer.run(&self.list.rest, &self.ending, args)
    }
}

impl<L: AsyncLayerStep<Args, R, Rest, E>, Rest: Sync, E: Sync, D: Depth, Args: Send, R>
    AsyncHandler<Args, R> for ClonedRest<Link<L, Rest>, E, D>
{
    const SEAL: Seal = Seal;

    #[inline(always)]
    fn handle(&self, args: Args) -> impl Future<Output = R> + Send {
        self.handle_within::<D>(args)
    }

    #[inline(always)]
    fn handle_within<Now: Depth>(&self, args: Args) -> impl Future<Output = R> + Send {
        self.list.layer.enter::<Now>(&self.list.rest, &self.ending, args)
    }
}

/// Makes the `next` of a layer that takes an `OwnedNext`, and calls it at the depth `D`.
#[inline]
pub fn owned_next<D, Call, List: LayerList + Clone, E: Clone>(
    list: &List,
    ending: &Ending<E>,
) -> OwnedNext<Call, ClonedRest<List, E, D>> {
    let rest = ClonedRest { list: list.clone(), ending: ending.clone(), depth: PhantomData };
    let index = ending.position - List::count() - 1;
    OwnedNext { rest: Arc::new(rest), index, call: PhantomData }
}
