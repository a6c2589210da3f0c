use sub_lib::quote_sub;

quote_sub! {
    fn scale(n: u8) -> bool = [factor: u8 = 2] { n * factor };
}

fn main() {
    scale(1);
}
