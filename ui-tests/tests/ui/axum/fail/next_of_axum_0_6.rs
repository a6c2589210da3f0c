use sub_lib::{Next, layer};

#[layer(axum)]
async fn log<B>(_: axum::http::Request<B>, _: Next<B>) {}

fn main() {}
