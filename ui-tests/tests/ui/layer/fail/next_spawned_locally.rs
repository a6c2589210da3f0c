use sub_lib::{Next, layer};

#[layer]
fn later(n: i32, next: Next) {
    tokio::task::spawn_local(async move { next.call(n) });
}

fn main() {}
