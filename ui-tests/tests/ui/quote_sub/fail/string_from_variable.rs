use sub_lib::quote_sub;

fn main() {
    let code = "n + 1";
    let _ = quote_sub!(fn(n: i32) -> i32 = code);
}
