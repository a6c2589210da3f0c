use sub_lib::{Next, layer};

#[layer(send)]
fn log(n: i32, next: Next) -> i32 {
    next.call(n)
}

fn main() {}
