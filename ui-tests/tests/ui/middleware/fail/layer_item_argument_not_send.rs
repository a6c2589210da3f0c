use std::rc::Rc;

use sub_lib::{Next, layer, middleware};

#[layer]
async fn pass<T>(value: T, next: Next) -> i32 {
    next.call(value).await
}

middleware! { async fn both(n: Rc<i32>) -> i32 = pass(), pass(); }

fn main() {}
