use sub_lib::sub;

struct Store;

fn main() {
    let _ = sub!(#[invoke] |_store: &Store| 1);
}
