#[sub_lib::install(into = Math)]
fn one() -> u8 {
    1
}

fn main() {}
