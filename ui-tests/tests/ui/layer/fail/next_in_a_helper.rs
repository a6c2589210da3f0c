use sub_lib::{Next, layer};

fn helper(n: i32, next: Next) -> i32 {
    next.call(n)
}

#[layer]
fn log(n: i32, next: Next) -> i32 {
    helper(n, next)
}

fn main() {}
