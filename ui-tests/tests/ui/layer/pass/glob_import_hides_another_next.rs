//! A glob import in a function may hide another `Next`.
#![deny(warnings)]

pub enum Next {}

fn main() {
    use sub_lib::*;

    #[layer]
    fn double(n: i32, next: Next) -> i32 {
        next.call(n * 2)
    }

    assert_eq!(middleware!(fn(i32) -> i32 = double => |n| n).call(2), 4);
}
