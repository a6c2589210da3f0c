use sub_lib::{Next, layer, middleware};

#[layer]
fn length(text: &str, next: Next<fn(usize) -> usize>) -> usize {
    next.call(text.len())
}

fn main() {
    let _ = middleware!(fn(&str) -> usize = Some(length()) => usize::isqrt).call("");
}
