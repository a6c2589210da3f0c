use sub_lib::{Next, layer};

#[layer(axum)]
async fn log(_: Next) {}

fn main() {}
