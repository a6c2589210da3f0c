use sub_lib::defer_sub;

defer_sub! {
    fn show(value: impl ToString) -> String = { |value| value.to_string() };
}

fn main() {
    show(1);
}
