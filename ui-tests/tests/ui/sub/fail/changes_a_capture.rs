#![allow(unused)]

fn main() {
    let mut count = 0;
    let _ = sub_lib::sub!(|| count += 1);
}
