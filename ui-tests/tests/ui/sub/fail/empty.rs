fn main() {
    let _ = sub_lib::sub!();
}
