use sub_lib::defer_sub;

defer_sub! {
    const fn one() -> u8 = { || 1 };
}

fn main() {
    one();
}
