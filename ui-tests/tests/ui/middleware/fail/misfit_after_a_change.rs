use sub_lib::{Next, layer, middleware};

#[layer]
fn add(n: i32, next: Next, amount: i32) -> i32 {
    next.call(n + amount)
}

#[layer]
fn length(text: &str, next: Next<fn(usize) -> i32>) -> i32 {
    next.call(text.len())
}

fn main() {
    let head = middleware!(fn(&str) -> i32 = length(), add(1) => |_| 0);
    let _ = head.call("a");
}
