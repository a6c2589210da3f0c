use std::sync::Mutex;

use sub_lib::{Next, OwnedNext, layer, middleware};

#[layer]
fn owning(n: i32, next: OwnedNext) -> i32 {
    next.call(n)
}

#[layer]
fn add(n: i32, next: Next, amount: &Mutex<i32>) -> i32 {
    next.call(n + *amount.lock().unwrap())
}

fn main() {
    let _ = middleware!(fn(i32) -> i32 = owning(), add(Mutex::new(1)) => |n| n).call(1);
}
