use sub_lib::defer_sub;

defer_sub! {
    fn next(n: i32) -> i32 = { n + 1 };
}

fn main() {
    next(1);
}
