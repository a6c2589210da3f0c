use sub_lib::layer;

#[layer]
fn log(n: i32, next: impl Fn(i32) -> i32) -> i32 {
    next(n)
}

fn main() {}
