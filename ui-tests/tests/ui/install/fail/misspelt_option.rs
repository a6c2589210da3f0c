#[sub_lib::install(inot = "Math")]
fn one() -> u8 {
    1
}

fn main() {
    one();
}
