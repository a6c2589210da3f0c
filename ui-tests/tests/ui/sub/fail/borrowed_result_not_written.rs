fn main() {
    let _ = sub_lib::sub!(|text: &str| text.trim());
}
