type Parse = sub_lib::sig!(fn parse(text: &str) -> u8);

fn main() {}
