use sub_lib::{Next, layer};

#[layer]
fn pick(left: &str, right: &str, next: Next) -> &str {
    next.call(left, right)
}

fn main() {}
