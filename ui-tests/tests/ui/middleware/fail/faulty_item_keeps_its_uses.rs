use sub_lib::{Next, layer, middleware};

#[layer]
fn add(n: i32, next: Next, amount: i32) -> i32 {
    next.call(n + amount)
}

middleware! { fn total(n: i32) -> i32 = add(1) add(2) => |n| n; }

fn main() {
    let _: i32 = total(1);
}
