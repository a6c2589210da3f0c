fn main() {
    let _ = sub_lib::run!("add", 1, 2 => i32);
}
