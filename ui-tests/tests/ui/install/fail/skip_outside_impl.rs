#[sub_lib::install(skip)]
fn one() -> u8 {
    1
}

fn main() {}
