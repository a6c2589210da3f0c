fn main() {
    let _ = sub_lib::install_sub!("one", sub_lib::sub!(|| 1));
}
