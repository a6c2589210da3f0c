use sub_lib::quote_sub;

fn main() {
    let _ = quote_sub!(fn() -> u8 = [&min] { min });
}
