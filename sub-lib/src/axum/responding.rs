//! The service under an `AxumLayer`, with its answers turned into axum's `Response`.

use std::convert::Infallible;
use std::fmt;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use axum_core::extract::Request;
use axum_core::response::{IntoResponse, Response};
use tower_service::Service;

/// A service that answers with a `Response`, and whose clones allocate nothing until they are used.
///
/// A request clones the service twice: axum clones its route, and `TowerService` leaves a clone
/// behind when it takes the ready one. Each clone of a route allocates, but only one is ever used.
pub struct Responding<S: Service<Request>> {
    original: Arc<S>,
    used: Option<S>,
    // With `IntoResponse` as a bound of the `Service` impl, rustc could not prove a spawned task
    // `Send` if the answer has a lifetime; see `tower/service.rs`.
    respond: fn(S::Response) -> Response,
}

impl<S: Service<Request> + Clone> Responding<S> {
    pub(super) fn new(service: S) -> Self
    where
        S::Response: IntoResponse,
    {
        Self { original: Arc::new(service), used: None, respond: S::Response::into_response }
    }

    #[inline]
    fn service(&mut self) -> &mut S {
        self.used.get_or_insert_with(|| S::clone(&self.original))
    }
}

impl<S: Service<Request, Error = Infallible> + Clone> Service<Request> for Responding<S> {
    type Response = Response;
    type Error = Infallible;
    type Future = Responded<S::Future, S::Response>;

    #[inline]
    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        self.service().poll_ready(context)
    }

    #[inline]
    fn call(&mut self, request: Request) -> Self::Future {
        Responded { answer: self.service().call(request), respond: self.respond }
    }
}

impl<S: Service<Request>> Clone for Responding<S> {
    #[inline]
    fn clone(&self) -> Self {
        Self { original: Arc::clone(&self.original), used: None, respond: self.respond }
    }
}

impl<S: Service<Request> + fmt::Debug> fmt::Debug for Responding<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.original.fmt(f)
    }
}

pin_project_lite::pin_project! {
    /// The future of a [`Responding`].
    pub struct Responded<F, T> {
        #[pin]
        answer: F,
        respond: fn(T) -> Response,
    }
}

impl<F: Future<Output = Result<T, Infallible>>, T> Future for Responded<F, T> {
    type Output = Result<Response, Infallible>;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.project();
        this.answer.poll(context).map_ok(*this.respond)
    }
}
