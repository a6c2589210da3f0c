use sub_lib::chain;

fn upper(text: &str) -> String {
    text.to_uppercase()
}

fn main() {
    let _ = chain!(fn(&str) -> u8 = .trim(), upper);
}
