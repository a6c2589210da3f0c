use sub_lib::{Next, layer, middleware};

#[layer]
async fn log(n: i32, next: Next) -> i32 {
    next.call(n).await
}

fn main() {
    let head = middleware!(async fn(i32) -> i32 = log() => |n| n);
    let _ = head.call(1);
}
