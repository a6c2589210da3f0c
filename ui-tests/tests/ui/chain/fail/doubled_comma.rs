use sub_lib::chain;

fn main() {
    let _ = chain!(fn(&str) -> usize = str::trim,, str::len);
}
