use sub_lib::{Next, layer};

#[layer]
fn log(n: i32, next: Next) -> impl std::fmt::Debug {
    next.call(n)
}

fn main() {}
