use sub_lib::sub;

fn main() {
    let _ = sub!(#[invoke] |n| n);
}
