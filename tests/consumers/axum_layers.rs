//! The part of `every_macro.rs` that needs the feature `axum`.

use std::future::Future;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use api::{Next, OwnedNext, layer, middleware};
use axum_core::body::Body;
use axum_core::extract::Request;
use axum_core::response::{IntoResponse, Response};

/// An axum layer with extractors, a state and a setting.
#[layer(axum, state, crate = api)]
pub async fn signed((): (), text: String, next: Next, name: &'static str) -> impl IntoResponse {
    ([("server", name)], next.run(Request::new(text.into())).await)
}

#[layer(axum, crate = api)]
async fn owning(request: Request, next: OwnedNext) -> Response {
    next.run(request).await
}

/// Sends a request through both.
///
/// # Panics
///
/// If the response is wrong.
pub fn run() {
    let stack = middleware!(async fn(Request) -> Response = owning, signed(1, "shop") => async |_| ().into_response());
    let answer = pin!(stack.call(Request::new(Body::empty())));
    let answer = answer.poll(&mut Context::from_waker(Waker::noop()));
    assert!(matches!(answer, Poll::Ready(response) if response.headers()["server"] == "shop"));
}
