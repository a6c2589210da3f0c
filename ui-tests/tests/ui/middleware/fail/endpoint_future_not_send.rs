use std::rc::Rc;

use sub_lib::{Next, layer, middleware};

#[layer]
async fn pass<T>(value: T, next: Next) -> i32 {
    next.call(value).await
}

async fn end(n: i32) -> i32 {
    let amount = Rc::new(1);
    std::future::ready(n).await + *amount
}

fn main() {
    let stack = middleware!(async fn(i32) -> i32 = pass() => end);
    let _ = stack.call(1);
}
