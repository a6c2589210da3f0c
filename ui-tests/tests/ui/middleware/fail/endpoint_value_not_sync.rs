use std::rc::Rc;

use sub_lib::{Next, layer, middleware};

#[layer]
async fn pass<T>(value: T, next: Next) -> i32 {
    next.call(value).await
}

fn main() {
    let amount = Rc::new(1);
    let end = move |n: i32| std::future::ready(n + *amount);
    let stack = middleware!(async fn(i32) -> i32 = pass() => end);
    let _ = stack.call(1);
}
