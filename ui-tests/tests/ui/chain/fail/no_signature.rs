use sub_lib::chain;

fn main() {
    let _ = chain!(str::trim, str::len);
}
