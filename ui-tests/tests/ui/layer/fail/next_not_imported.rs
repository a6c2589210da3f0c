use sub_lib::layer;

#[layer]
fn log(n: i32, next: Next) -> i32 {
    next.call(n)
}

fn main() {}
