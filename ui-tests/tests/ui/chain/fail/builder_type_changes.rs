use sub_lib::Chain;

fn length(text: &str) -> usize {
    text.len()
}

fn main() {
    Chain::<String>::new().append(length);
}
