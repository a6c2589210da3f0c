use std::rc::Rc;

use sub_lib::{Next, layer, middleware};

#[layer]
fn pass(n: i32, next: Next) -> i32 {
    next.call(n)
}

fn adder(amount: Rc<i32>) -> impl Fn(i32) -> i32 {
    move |n| n + *amount
}

middleware! { fn item(n: i32) -> i32 = pass => adder(Rc::new(1)); }

fn main() {}
