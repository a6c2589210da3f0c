#[sub_lib::install(generics(u8))]
fn one() -> u8 {
    1
}

fn main() {}
