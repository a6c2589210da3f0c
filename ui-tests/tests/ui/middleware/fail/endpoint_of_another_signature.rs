use sub_lib::{Next, layer, middleware};

#[layer]
fn add(n: i32, next: Next, amount: i32) -> i32 {
    next.call(n + amount)
}

fn main() {
    let head = middleware!(fn(i32) -> i32 = add(1) => str::len);
    let _ = head.call(1);
}
