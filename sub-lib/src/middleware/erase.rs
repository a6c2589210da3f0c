//! From a typed handler to the `dyn Fn` of its signature.
//!
//! No generic code can write a closure whose arguments borrow in every possible way, so the macros
//! implement these traits for the signature that they see.

use std::sync::Arc;

use super::call::{AsyncHandler, Handler, Seal};
use crate::sub::{About, BoxFuture, Sub};
use crate::support::pin_in_place;

/// `Send + Sync` as one bound, so that a type that is neither gives one error.
#[diagnostic::on_unimplemented(
    message = "a setting or the endpoint of this stack is not `Send` and `Sync`",
    label = "use `Arc` for `Rc`, and `Mutex` or an atomic for a cell",
    note = "an item or a `Sub` can be called from any thread; a plain `middleware!` value need not be"
)]
pub trait ThreadSafeStack: Send + Sync {}

#[diagnostic::do_not_recommend]
impl<Stack: Send + Sync> ThreadSafeStack for Stack {}

/// Implemented by a shape whose signature is the `dyn Fn` type `F`.
pub trait SpellsSignature<F: ?Sized> {
    /// How an outer layer holds an inner one: `F` itself, or for an async `F` a [`DynHandler`].
    type Lent: ?Sized + Send + Sync + 'static;

    /// Wraps shared code in a closure, for [`Sub::into_fn`].
    fn share(code: Arc<F>) -> Box<F>;
}

/// Implemented by a shape that can box the handler `H` under its signature `F`.
#[diagnostic::on_unimplemented(
    message = "this stack cannot become a `Sub<{F}>`",
    note = "a stack gives a `Sub` of the signature written in its `middleware!`"
)]
pub trait Erase<F: ?Sized, H>: SpellsSignature<F> {
    /// Boxes the handler as the code of a `Sub<F>`.
    fn own(handler: H) -> Box<F>;
    /// Boxes the handler for an outer layer to call; see `InnerLayers`.
    fn lend(handler: H) -> Box<Self::Lent>;
}

pub(super) fn into_sub<S: Erase<F, H>, F: ?Sized, H>(about: About, handler: H) -> Sub<F> {
    Sub::from_parts(about, S::own(handler).into(), S::share)
}

/// An [`AsyncHandler`] that can be a `dyn`.
///
/// The future of a `dyn Fn` cannot borrow the function, so each call must clone an `Arc` of it.
/// That is what `owning` is for. An inner layer is kept alive by the outer one, so its future can
/// use `borrowing`, and a whole stack touches one reference count for each call.
pub trait DynHandler<Args, R>: Send + Sync {
    fn borrowing<'a>(&'a self, args: Args) -> BoxFuture<'a, R>
    where
        Args: 'a,
        R: 'a;

    fn owning<'a>(self: Arc<Self>, args: Args) -> BoxFuture<'a, R>
    where
        Self: Sized,
        Args: 'a,
        R: 'a;
}

impl<H: AsyncHandler<Args, R> + Send + 'static, Args: Send, R> DynHandler<Args, R> for H {
    #[inline]
    fn borrowing<'a>(&'a self, args: Args) -> BoxFuture<'a, R>
    where
        Args: 'a,
        R: 'a,
    {
        pin_in_place(|| self.handle(args))
    }

    #[inline]
    fn owning<'a>(self: Arc<Self>, args: Args) -> BoxFuture<'a, R>
    where
        Args: 'a,
        R: 'a,
    {
        pin_in_place(|| async move { H::handle(&self, args).await })
    }
}

/// The inner layers of a linked [`Middler`](crate::Middler), as the endpoint of an outer one.
pub struct InnerLayers<Code: ?Sized>(pub(super) Box<Code>);

// The bounds of a layer with an `OwnedNext` ask for this. A real clone would need an `Arc`, which would
// slow the calls of every other layer.
impl<Code: ?Sized> Clone for InnerLayers<Code> {
    fn clone(&self) -> Self {
        unreachable!("`link` gives a `Sub` to a layer that takes an `OwnedNext`")
    }
}

impl<Code: ?Sized, Args, R> Handler<Args, R> for InnerLayers<Code>
where
    Box<Code>: Handler<Args, R>,
{
    const SEAL: Seal = Seal;

    #[inline(always)]
    fn handle(&self, args: Args) -> R {
        self.0.handle(args)
    }
}

impl<Code: ?Sized + DynHandler<Args, R>, Args: Send, R> AsyncHandler<Args, R>
    for InnerLayers<Code>
{
    const SEAL: Seal = Seal;

    // The boxed future lives for the shorter of two lifetimes, which has no name. So it cannot be
    // returned, and is awaited in a block.
    #[expect(clippy::manual_async_fn, reason = "an `async fn` would store the arguments twice")]
    #[inline(always)]
    fn handle(&self, args: Args) -> impl Future<Output = R> + Send {
        async move { Code::borrowing(&self.0, args).await }
    }
}
