use sub_lib::Chain;

fn upper(text: &str) -> String {
    text.to_uppercase()
}

fn main() {
    Chain::<u8>::new().append(upper);
}
