use sub_lib::{Next, layer};

struct Pool;

#[layer]
fn connect(n: i32, next: Next, _pool: Pool) -> i32 {
    next.call(n)
}

fn main() {}
