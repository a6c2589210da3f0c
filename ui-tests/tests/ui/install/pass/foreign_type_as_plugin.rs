#[sub_lib::install(into = std::fs::File, plugin)]
fn one() -> u8 {
    1
}

fn main() {
    assert_eq!(sub_lib::Lib::of::<std::fs::File>().names(), ["one"]);
}
