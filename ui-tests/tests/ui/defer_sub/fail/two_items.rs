use sub_lib::defer_sub;

defer_sub! {
    fn one() -> u8 = { || 1 };
    fn two() -> u8 = { || 2 };
}

fn main() {
    one();
}
