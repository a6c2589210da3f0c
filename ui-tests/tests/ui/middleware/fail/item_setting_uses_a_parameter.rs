use sub_lib::{Next, layer, middleware};

#[layer]
fn add(n: i32, next: Next, amount: i32) -> i32 {
    next.call(n + amount)
}

middleware! { fn double(n: i32) -> i32 = add(n) => |n| n; }

fn main() {}
