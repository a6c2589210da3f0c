//! `next.run(request)`, as `from_fn` functions write it.

use axum_core::extract::Request;
use axum_core::response::Response;

use crate::middleware::{AsyncCall, AsyncHandler, Next, OwnedNext};

impl<Rest: AsyncHandler<(Request,), Response>> Next<AsyncCall<1>, Rest> {
    /// Axum's name for `call`.
    ///
    /// ```
    /// # use axum::{extract::Request, response::Response};
    /// # use sub_lib::{Next, layer};
    /// #[layer(axum)]
    /// async fn pass(request: Request, next: Next) -> Response { next.run(request).await }
    /// ```
    #[inline(always)]
    pub fn run(&self, request: Request) -> impl Future<Output = Response> + Send {
        self.call(request)
    }
}

impl<Rest: AsyncHandler<(Request,), Response> + Send> OwnedNext<AsyncCall<1>, Rest> {
    /// Axum's name for `call`.
    ///
    /// ```
    /// # use axum::{extract::Request, response::Response};
    /// # use sub_lib::{OwnedNext, layer};
    /// #[layer(axum)]
    /// async fn detach(request: Request, next: OwnedNext) -> Response {
    ///     tokio::spawn(next.run(request)).await.unwrap()
    /// }
    /// ```
    #[inline(always)]
    pub fn run(&self, request: Request) -> impl Future<Output = Response> + Send + use<Rest> {
        self.call(request)
    }
}
