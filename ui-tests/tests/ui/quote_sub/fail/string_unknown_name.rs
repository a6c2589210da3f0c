use sub_lib::quote_sub;

fn main() {
    let _ = quote_sub!(fn(n: i32) -> i32 = "n + step");
}
