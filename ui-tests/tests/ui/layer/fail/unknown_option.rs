use sub_lib::{Next, layer};

#[layer(name = "trace")]
fn log(n: i32, next: Next) -> i32 {
    next.call(n)
}

fn main() {
    let _ = log();
}
