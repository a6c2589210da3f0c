use sub_lib::{Next, layer, middleware};

#[layer]
fn add(n: i32, next: Next, amount: i32) -> i32 {
    next.call(n + amount)
}

middleware! { fn three(n: i32) -> i32 = add(1) add(2); }

fn main() {
    let _ = middleware!(fn(i32) -> i32 = three() => |n| n).call(0);
}
