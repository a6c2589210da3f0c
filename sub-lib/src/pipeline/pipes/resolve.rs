//! Lets an async pipeline await any pipe, whether it returns a future or its result.
//!
//! The two cannot share a blanket impl, so the parameter `K` tells them apart.

use std::future::{Ready, ready};
use std::pin::Pin;
use std::task::{Context, Poll};

use crate::pipeline::results::Flow;
use crate::sub::Never;

/// The `K` of code that returns a future.
pub enum Awaited {}

/// The `K` of code that returns its result at once.
pub enum Immediate {}

/// What calling a pipe gives: a future, or already its result.
#[diagnostic::on_unimplemented(
    message = "a pipe cannot return `{Self}`",
    label = "this pipe returns `{Self}`",
    note = "return `()`, `Result<(), E>`, `Flow<T>` or `Result<Flow<T>, E>`"
)]
pub trait Resolve<K>: Sized {
    /// The pipe's result.
    type Output;
    /// The pipe's own future, or one that is ready.
    type Future: Future<Output = Self::Output>;

    /// What `resolve_call` gives. Were it opaque, the compiler could not prove the future around it `Send`.
    type Called<Call: FnOnce() -> Self + Unpin>: Future<Output = Self::Output>;

    /// Makes it fit to be awaited.
    fn resolve(self) -> Self::Future;

    /// `call().resolve()`, except that a plain result is not stored in the future on its way.
    fn resolve_call<Call: FnOnce() -> Self + Unpin>(call: Call) -> Self::Called<Call>;
}

#[diagnostic::do_not_recommend]
impl<F: Future> Resolve<Awaited> for F {
    type Output = F::Output;
    type Future = F;
    type Called<Call: FnOnce() -> F + Unpin> = F;

    #[inline]
    fn resolve(self) -> F {
        self
    }

    #[inline]
    fn resolve_call<Call: FnOnce() -> F + Unpin>(call: Call) -> F {
        call()
    }
}

#[diagnostic::do_not_recommend]
impl<O: NotAFuture> Resolve<Immediate> for O {
    type Output = O;
    type Future = Ready<O>;
    type Called<Call: FnOnce() -> O + Unpin> = WhenPolled<Call>;

    #[inline]
    fn resolve(self) -> Ready<O> {
        ready(self)
    }

    #[inline]
    fn resolve_call<Call: FnOnce() -> O + Unpin>(call: Call) -> WhenPolled<Call> {
        WhenPolled(Some(call))
    }
}

/// A future that is one call of a plain function.
pub struct WhenPolled<Call>(Option<Call>);

impl<O, Call: FnOnce() -> O + Unpin> Future for WhenPolled<Call> {
    type Output = O;

    #[inline]
    fn poll(mut self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<O> {
        Poll::Ready(self.0.take().expect("`.await` polls a ready future once")())
    }
}

/// Lists the types that a plain pipe may return, because no bound can say "any type that is not a
/// future".
pub trait NotAFuture {}

impl NotAFuture for () {}
impl NotAFuture for Never {}
impl<T> NotAFuture for Flow<T> {}
impl<T, E> NotAFuture for Result<T, E> {}
