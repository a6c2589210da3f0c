fn one() -> u8 {
    1
}

fn main() {
    let _ = sub_lib::install_sub!(code = one, into = "Math");
}
