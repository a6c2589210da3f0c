use axum::extract::Request;
use axum::middleware::Next;
use axum::response::Response;
use sub_lib::layer;

#[layer(axum)]
async fn log(request: Request, next: Next) -> Response {
    next.run(request).await
}

fn main() {
    let layers = tower::ServiceBuilder::new()
        .layer(log().into_tower())
        .layer(tower_http::trace::TraceLayer::new_for_http());
    let _: axum::Router = axum::Router::new().layer(layers);
}
