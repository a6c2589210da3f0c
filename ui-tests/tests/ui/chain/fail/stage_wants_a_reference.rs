use sub_lib::chain;

fn shout(text: &mut String) -> usize {
    text.push('!');
    text.len()
}

fn main() {
    let _ = chain!(fn(&str) -> usize = String::from, shout);
}
