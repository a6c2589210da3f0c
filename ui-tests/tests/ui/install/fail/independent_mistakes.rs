#[sub_lib::install(into = 3, plugin = true, as = one, as = uno)]
fn one() -> u8 {
    1
}

fn main() {
    one();
}
