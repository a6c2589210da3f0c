use axum::extract::Request;
use axum::http::HeaderMap;
use axum::middleware::Next;
use axum::response::Response;
use sub_lib::layer;

#[layer]
async fn log(_headers: HeaderMap, request: Request, next: Next) -> Response {
    next.run(request).await
}

fn main() {}
