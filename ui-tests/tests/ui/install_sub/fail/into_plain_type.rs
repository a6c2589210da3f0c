struct Math;

fn main() {
    let _ = sub_lib::install_sub!(code = sub_lib::sub!(|| 1), into = Math, as = "one");
}
