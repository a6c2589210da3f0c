use sub_lib::{Middler, sig};

fn main() {
    Middler::<sig!(fn(i32) -> i32)>::new().register(|n: i32| n);
}
