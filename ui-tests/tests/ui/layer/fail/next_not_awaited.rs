use sub_lib::{Next, layer};

#[layer]
async fn log(n: i32, next: Next) -> i32 {
    next.call(n)
}

fn main() {}
