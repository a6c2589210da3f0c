use sub_lib::{inlinify, quote_sub};

quote_sub! {
    fn scale(n: u8) -> u8 = [factor: u8 = 2] { n * factor };
}

fn main() {
    let _ = inlinify!(scale, (1), [facter = 3]);
}
