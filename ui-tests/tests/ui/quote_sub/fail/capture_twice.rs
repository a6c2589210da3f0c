use sub_lib::quote_sub;

fn main() {
    let _ = quote_sub!(fn() -> u8 = [n = 1, n = 2] { n });
}
