use sub_lib::quote_sub;

quote_sub! {
    #![no_defer]
    fn one() -> u8 = { 1 };
}

fn main() {
    one();
}
