use std::thread;

use sub_lib::{Next, layer};

#[layer]
fn elsewhere(n: i32, next: Next) -> i32 {
    thread::Builder::new().name("worker".into()).spawn(move || next.call(n)).unwrap().join().unwrap()
}

fn main() {}
