//! A future whose answer is converted.

use std::pin::Pin;
use std::task::{Context, Poll};

pin_project_lite::pin_project! {
    /// `async { convert(future.await) }`, which would hold the future twice, and copy it once.
    pub struct MapOutput<F, Convert> {
        #[pin]
        future: F,
        convert: Convert,
    }
}

impl<F: Future, Convert> MapOutput<F, Convert> {
    #[inline(always)]
    pub fn new<T>(future: F, convert: Convert) -> Self
    where
        Convert: Fn(F::Output) -> T,
    {
        Self { future, convert }
    }
}

impl<F: Future, Convert: Fn(F::Output) -> T, T> Future for MapOutput<F, Convert> {
    type Output = T;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<T> {
        let this = self.project();
        this.future.poll(context).map(this.convert)
    }
}
