fn main() {
    let _ = sub_lib::sub!("one", || 1);
}
