use std::rc::Rc;

use sub_lib::{Next, layer, middleware};

#[layer]
async fn add(n: i32, next: Next, amount: &i32) -> i32 {
    next.call(n + amount).await
}

fn main() {
    let stack = middleware!(async fn(i32) -> i32 = add(Rc::new(1)), add(2) => async |n| n);
    let _ = stack.call(1);
}
