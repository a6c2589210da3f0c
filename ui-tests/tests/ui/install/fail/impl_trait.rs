#[sub_lib::install]
fn show(value: impl ToString) -> String {
    value.to_string()
}

fn main() {}
