use std::rc::Rc;

use sub_lib::{Next, layer, middleware};

#[layer]
async fn pass<T>(value: T, next: Next) -> i32 {
    next.call(value).await
}

fn main() {
    let amount = Rc::new(1);
    let stack = middleware!(async fn(i32) -> i32 = pass() => async move |n| n + *amount);
    let _ = async { stack.call(1).await };
}
