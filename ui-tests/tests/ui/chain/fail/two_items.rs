use sub_lib::chain;

chain! {
    fn trim(text: &str) -> &str = .trim();
    fn length(text: &str) -> usize = .len();
}

fn main() {
    let _ = trim("a");
}
