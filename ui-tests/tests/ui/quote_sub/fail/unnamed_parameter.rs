use sub_lib::quote_sub;

fn main() {
    let _ = quote_sub!(fn(i32) -> i32 = { 1 });
}
