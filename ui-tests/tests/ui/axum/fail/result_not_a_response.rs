use axum::extract::Request;
use axum::middleware::Next;
use axum::response::Response;
use sub_lib::layer;

#[layer(axum)]
async fn log(request: Request, next: Next) -> Option<Response> {
    Some(next.run(request).await)
}

fn main() {}
