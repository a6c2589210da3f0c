fn main() {
    let _ = sub_lib::sub!(#[inline] || 1);
}
