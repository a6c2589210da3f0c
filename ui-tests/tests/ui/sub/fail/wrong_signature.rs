fn double(n: i32) -> i32 {
    n * 2
}

fn main() {
    let _ = sub_lib::sub!(double as fn(&str) -> i32);
}
