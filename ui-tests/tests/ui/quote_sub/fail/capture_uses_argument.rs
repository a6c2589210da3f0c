use sub_lib::quote_sub;

quote_sub! {
    fn since(now: u64) -> u64 = [start = now] { now - start };
}

fn main() {
    since(1);
}
