use axum::extract::Request;
use axum::middleware::Next;
use axum::response::Response;
use sub_lib::layer;

async fn helper(request: Request, next: Next) -> Response {
    next.run(request).await
}

#[layer(axum)]
async fn log(request: Request, next: Next) -> Response {
    helper(request, next).await
}

fn main() {}
