use sub_lib::{Next, layer};

#[layer]
fn log(n: i32, next: Next) -> i32 {
    next(n)
}

fn main() {}
