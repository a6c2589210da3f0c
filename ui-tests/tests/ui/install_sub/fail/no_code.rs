fn main() {
    let _ = sub_lib::install_sub!(into = "Math", as = "one");
}
