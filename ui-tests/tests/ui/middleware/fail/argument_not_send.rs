use std::rc::Rc;

use sub_lib::{Next, layer, middleware};

#[layer]
async fn pass<T>(value: T, next: Next) -> i32 {
    next.call(value).await
}

fn main() {
    let stack = middleware!(async fn(Rc<i32>) -> i32 = pass(), pass() => async |n| *n);
    let _ = stack.call(Rc::new(1));
}
