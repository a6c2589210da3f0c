use sub_lib::chain;

fn main() {
    let _ = chain!(fn(&str) -> &str =);
}
