//! The service under an `AxumLayer`, with its answers turned into axum's `Response`.

use std::convert::Infallible;
use std::fmt;
use std::sync::Arc;
use std::task::{Context, Poll};

use axum_core::extract::Request;
use axum_core::response::{IntoResponse, Response};
use tower_service::Service;

use super::map_output::MapOutput;

type Respond<T> = fn(Result<T, Infallible>) -> Result<Response, Infallible>;

/// A service that answers with a `Response`, and whose clones allocate nothing until they are used.
///
/// A request clones the service twice: axum clones its route, and `TowerService` leaves a clone
/// behind when it takes the ready one. Each clone of a route allocates, but only one is ever used.
pub struct Responding<S: Service<Request>> {
    original: Arc<S>,
    used: Option<S>,
    // With `IntoResponse` as a bound of the `Service` impl, rustc could not prove a spawned task
    // `Send` if the answer has a lifetime; see `tower/service.rs`.
    respond: Respond<S::Response>,
}

impl<S: Service<Request> + Clone> Responding<S> {
    pub(super) fn new(service: S) -> Self
    where
        S::Response: IntoResponse,
    {
        let respond = |answer: Result<_, _>| answer.map(S::Response::into_response);
        Self { original: Arc::new(service), used: None, respond }
    }

    #[inline]
    fn service(&mut self) -> &mut S {
        self.used.get_or_insert_with(|| S::clone(&self.original))
    }
}

impl<S: Service<Request, Error = Infallible> + Clone> Service<Request> for Responding<S> {
    type Response = Response;
    type Error = Infallible;
    type Future = MapOutput<S::Future, Respond<S::Response>>;

    #[inline]
    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        self.service().poll_ready(context)
    }

    #[inline]
    fn call(&mut self, request: Request) -> Self::Future {
        MapOutput::new(self.service().call(request), self.respond)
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
