use sub_lib::chain;

fn main() {
    let _ = chain!(fn(u8) -> u8 = || 1);
}
