use sub_lib::chain;

fn log(n: u8) {
    println!("{n}");
}

fn main() {
    let _ = chain!(fn(u8) -> u8 = #[result = discard] log);
}
