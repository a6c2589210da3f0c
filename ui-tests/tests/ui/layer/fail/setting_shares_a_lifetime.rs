use sub_lib::{Next, layer};

#[layer]
fn or<'a>(text: &'a str, next: Next, fallback: &'a str) -> &'a str {
    next.call(if text.is_empty() { fallback } else { text })
}

fn main() {}
