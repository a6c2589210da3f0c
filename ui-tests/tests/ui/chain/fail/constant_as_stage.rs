use sub_lib::chain;

const LIMIT: u8 = 9;

fn main() {
    let _ = chain!(fn(u8) -> u8 = LIMIT);
}
