use sub_lib::{Next, layer};

#[layer]
fn length(text: &str, next: Next) -> usize {
    next.call(text.len())
}

fn main() {}
