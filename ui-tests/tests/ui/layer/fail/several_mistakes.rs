use sub_lib::{Next, layer};

#[layer(outermost)]
const fn count(n: i32, next: Next, calls: &mut u32) -> i32 {
    next.call(n)
}

fn main() {}
