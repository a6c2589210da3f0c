use std::cell::Cell;

use sub_lib::{Next, layer};

#[layer]
async fn count(n: i32, next: Next, calls: &Cell<i32>) -> i32 {
    calls.set(calls.get() + 1);
    next.call(n).await
}

fn main() {}
