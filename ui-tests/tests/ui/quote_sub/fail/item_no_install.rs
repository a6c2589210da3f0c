use sub_lib::quote_sub;

quote_sub! {
    #![no_install]
    fn one() -> u8 = { 1 };
}

fn main() {
    one();
}
