use sub_lib::{Next, layer};

#[layer]
fn log(n: i32, next: Next, other: Next) -> i32 {
    next.call(n)
}

fn main() {}
