use sub_lib::{layer, middleware};

#[layer]
fn add(n: i32, amount: i32) -> i32 {
    n + amount
}

fn main() {
    let _ = middleware!(fn(i32) -> i32 = add(1) => |n| n).call(1);
}
