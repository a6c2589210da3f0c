//! An unchanged function, with its imports, raises no warning.
#![deny(warnings, missing_docs)]

use axum::extract::{Request, State};
use axum::middleware::{self, Next};
use axum::response::IntoResponse;
use sub_lib::layer;

/// Documented.
#[layer(axum)]
#[expect(unused_variables)]
pub async fn greet(State(name): State<String>, request: Request, next: Next) -> impl IntoResponse {
    next.run(request).await
}

#[layer(axum)]
#[axum::debug_middleware]
async fn stop(_: Request, _: middleware::Next) {}

fn main() {
    let _: axum::Router =
        axum::Router::new().layer(greet(String::new()).into_axum()).layer(stop().into_axum());
}
