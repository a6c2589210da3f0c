#[sub_lib::install(into = std::fs::File)]
fn one() -> u8 {
    1
}

fn main() {}
