use sub_lib::{Next, layer, middleware};

#[layer]
fn add(n: i32, next: Next, amount: i32) -> i32 {
    next.call(n + amount)
}

#[layer]
async fn log(n: i32, next: Next) -> i32 {
    next.call(n).await
}

fn main() {
    let head = middleware!(fn(i32) -> i32 = add(1), log() => |n| n);
    let _ = head.call(1);
}
