use axum::extract::Request;
use axum::middleware::Next;
use axum::response::Response;
use sub_lib::layer;

#[layer(axum)]
async fn log(request: Request, _: String, next: Next) -> Response {
    next.run(request).await
}

fn main() {}
