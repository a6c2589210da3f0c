//! One of two futures with the same answer.

use std::pin::Pin;
use std::task::{Context, Poll};

pin_project_lite::pin_project! {
    /// An `async` block could choose too, but it would copy the future, and use up several times as much of
    /// the compiler's recursion limit.
    #[project = PinnedEitherFuture]
    pub(crate) enum EitherFuture<First, Second> {
        First { #[pin] future: First },
        Second { #[pin] future: Second },
    }
}

impl<First: Future, Second: Future<Output = First::Output>> Future for EitherFuture<First, Second> {
    type Output = First::Output;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<First::Output> {
        match self.project() {
            PinnedEitherFuture::First { future } => future.poll(context),
            PinnedEitherFuture::Second { future } => future.poll(context),
        }
    }
}
