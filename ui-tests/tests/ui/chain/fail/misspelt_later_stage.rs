use sub_lib::chain;

fn double(n: u8) -> u8 {
    n * 2
}

fn main() {
    let _ = chain!(fn(u8) -> u8 = double, duoble);
}
