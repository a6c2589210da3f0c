#[sub_lib::install("Math")]
fn one() -> u8 {
    1
}

fn main() {}
