use std::rc::Rc;

use sub_lib::{Next, layer, middleware};

#[layer]
async fn pass(n: i32, next: Next) -> i32 {
    next.call(n).await
}

fn main() {
    let stack = middleware!(async fn(i32) -> i32 = pass() => async |n| {
        let amount = Rc::new(1);
        std::future::ready(n).await + *amount
    });
    let _ = stack.call(1);
}
