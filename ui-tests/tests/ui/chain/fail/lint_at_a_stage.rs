#![deny(unsafe_op_in_unsafe_fn)]

use sub_lib::chain;

unsafe fn add(a: u8, b: u8) -> u8 {
    a + b
}

chain! { unsafe fn run(n: u8) -> u8 = add(1); }

fn main() {}
