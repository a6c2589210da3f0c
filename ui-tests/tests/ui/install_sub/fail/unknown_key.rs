fn main() {
    let _ = sub_lib::reinstall_sub!(code = sub_lib::sub!(|| 1), name = "one");
}
