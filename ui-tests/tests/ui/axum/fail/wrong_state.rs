use axum::extract::Request;
use axum::middleware::Next;
use axum::response::Response;
use sub_lib::layer;

#[layer(axum)]
async fn log(_: axum::extract::State<String>, request: Request, next: Next) -> Response {
    next.run(request).await
}

fn main() {
    let _: axum::Router = axum::Router::new().layer(log(1_u8).into_axum());
}
