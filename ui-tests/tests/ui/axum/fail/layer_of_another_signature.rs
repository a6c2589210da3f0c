use sub_lib::{Next, layer};

#[layer]
async fn log(n: u8, next: Next) -> u8 {
    next.call(n).await
}

fn main() {
    let _: axum::Router = axum::Router::new().layer(log().into_axum());
}
