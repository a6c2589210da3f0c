//! A plain layer works with axum's `Next` imported, and the import counts as used.
#![forbid(unused_imports, unused_qualifications, dead_code)]
#![deny(warnings)]

use axum::extract::Request;
use axum::middleware::Next;
use axum::response::Response;
use sub_lib::{layer, middleware};

#[layer]
async fn log(request: Request, next: Next) -> Response {
    next.run(request).await
}

mod converted {
    use axum::middleware;

    #[sub_lib::layer(axum)]
    pub async fn stop(_: axum::extract::Request, _: middleware::Next) {}

    #[sub_lib::layer]
    pub fn length(text: &str, next: middleware::Next<fn(usize) -> usize>) -> usize {
        next.call(text.len())
    }
}

fn main() {
    let layers = middleware!(async fn(Request) -> Response = log, converted::stop);
    let _: axum::Router = axum::Router::new().layer(layers.into_axum());
    assert_eq!(middleware!(fn(&str) -> usize = converted::length => |n| n + 1).call("ab"), 3);
}
