use sub_lib::{Next, layer, middleware};

#[layer]
fn add(n: i32, next: Next, amount: &i32) -> i32 {
    next.call(n + amount)
}

fn main() {
    let _ = middleware!(fn(i32) -> i32 = add(std::rc::Rc::new(1)) => |n| n).into_sub();
}
