use sub_lib::{Next, layer};

#[layer(state)]
async fn log(_: Next) {}

fn main() {}
