use sub_lib::defer_sub;

defer_sub! {
    fn next(n: i32) -> i32 = { let start = n; move |n| n + start };
}

fn main() {
    next(1);
}
