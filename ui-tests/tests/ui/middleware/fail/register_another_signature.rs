use sub_lib::{Middler, Next, layer, sig};

#[layer]
fn trim(text: &str, next: Next) -> i32 {
    next.call(text.trim())
}

fn main() {
    Middler::<sig!(fn(i32) -> i32)>::new().register(trim());
}
