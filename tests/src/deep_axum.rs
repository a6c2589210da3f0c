//! A deep stack of optional axum layers, for another crate to serve.

use axum::extract::{Request, State};
use axum::http::{HeaderValue, Method, StatusCode};
use axum::middleware::Next;
use axum::response::IntoResponse;
use sub_lib::layer;

/// Adds its position to the response, from under frames of its own.
#[layer(axum)]
pub async fn stamp(
    State(allowed): State<Method>,
    method: Method,
    request: Request,
    next: Next,
) -> Result<impl IntoResponse, StatusCode> {
    if method != allowed {
        return Err(StatusCode::METHOD_NOT_ALLOWED);
    }
    let mut response = async { async { next.run(request).await }.await }.await;
    response.headers_mut().append("x-stamp", HeaderValue::from(next.index()));
    Ok(response)
}
