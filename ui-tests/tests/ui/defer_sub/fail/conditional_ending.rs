sub_lib::defer_sub! {
    fn next(n: u8) -> u8 = {
        #[cfg(true)]
        { |a, b| a + b }
        #[cfg(not(true))]
        { || 1 }
    };
}

fn main() {
    next(1);
}
