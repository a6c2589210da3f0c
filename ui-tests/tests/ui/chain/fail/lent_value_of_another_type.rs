use sub_lib::chain;

fn upper(text: &str) -> String {
    text.to_uppercase()
}

chain! { fn shout(n: u8) -> String = upper; }

fn main() {}
