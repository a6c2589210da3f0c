#![forbid(unsafe_code)]
#![deny(warnings)]

use sub_lib::{Next, layer, middleware};

#[layer]
fn add(n: i32, next: Next, amount: i32) -> i32 {
    next.call(n + amount)
}

middleware! { fn three(n: i32) -> i32 = add(1), add(2); }
middleware! { fn six(n: i32) -> i32 = three(), three() => |n| n; }

fn main() {
    assert_eq!(middleware!(fn(i32) -> i32 = add(1) => six).call(0), 7);
}
