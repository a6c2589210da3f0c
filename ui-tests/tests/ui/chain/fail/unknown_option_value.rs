use sub_lib::chain;

fn main() {
    let _ = chain!(#![result = ignore] fn(&str) -> &str = .trim());
}
