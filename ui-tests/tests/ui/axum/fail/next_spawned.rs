use axum::extract::Request;
use axum::middleware::Next;
use axum::response::Response;
use sub_lib::layer;

#[layer(axum)]
async fn detach(request: Request, next: Next) -> Response {
    tokio::spawn(next.run(request)).await.unwrap()
}

fn main() {}
