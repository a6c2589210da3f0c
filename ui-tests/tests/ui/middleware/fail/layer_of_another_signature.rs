use sub_lib::{Next, layer, middleware};

#[layer]
fn add(n: i32, next: Next, amount: i32) -> i32 {
    next.call(n + amount)
}

#[layer]
fn trim(text: &str, next: Next) -> i32 {
    next.call(text.trim())
}

fn main() {
    let head = middleware!(fn(i32) -> i32 = add(1), trim(), add(2) => |n| n);
    let _ = head.call(1);
}
