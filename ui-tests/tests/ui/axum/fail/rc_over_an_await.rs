use axum::extract::Request;
use axum::middleware::Next;
use axum::response::Response;
use sub_lib::layer;

#[layer(axum)]
async fn log(request: Request, next: Next) -> Response {
    let _held = std::rc::Rc::new(1);
    next.run(request).await
}

fn main() {}
