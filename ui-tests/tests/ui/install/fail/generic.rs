#[sub_lib::install]
fn identity<T>(value: T) -> T {
    value
}

fn main() {}
