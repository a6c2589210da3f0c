use sub_lib::{OwnedNext, layer, middleware};

#[layer]
fn owning(n: i32, next: OwnedNext) -> i32 {
    next.call(n)
}

middleware! { fn group(n: i32) -> i32 = owning(); }

fn main() {}
