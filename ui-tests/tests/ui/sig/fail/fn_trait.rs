use sub_lib::{Sub, sig};

fn call(code: Sub<sig!(Fn(i32) -> i32)>) -> i32 {
    code(1)
}

fn main() {}
