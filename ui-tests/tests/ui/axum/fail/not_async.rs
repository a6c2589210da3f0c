use sub_lib::{Next, layer};

#[layer(axum)]
fn log(_: axum::extract::Request, _: Next) {}

fn main() {}
