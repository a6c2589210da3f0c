use axum::extract::Request;
use axum::middleware::Next;
use axum::response::Response;
use sub_lib::layer;

#[layer(axum)]
async fn log(_id: u32, request: Request, next: Next) -> Response {
    next.run(request).await
}

fn main() {}
