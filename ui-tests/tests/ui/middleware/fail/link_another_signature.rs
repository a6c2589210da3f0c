use sub_lib::{Middler, Next, layer, sig};

#[layer]
fn add(n: i32, next: Next, amount: i32) -> i32 {
    next.call(n + amount)
}

fn main() {
    let _ = Middler::<sig!(fn(i32) -> i32)>::new().register(add(1)).link(str::len);
}
