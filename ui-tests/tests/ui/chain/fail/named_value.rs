use sub_lib::chain;

fn main() {
    let _ = chain!("trim" as fn(&str) -> &str = .trim());
}
