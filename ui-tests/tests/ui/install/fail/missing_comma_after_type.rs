struct Math;

#[sub_lib::install(into = Math as = uno)]
fn one() -> u8 {
    1
}

fn main() {}
