use sub_lib::sub;

fn main() {
    let _ = sub!(#[invoke] u8::isqrt as fn(u8) -> u8);
}
