use sub_lib::sub;

fn main() {
    let _ = sub!(#[invoke] |#[arg(flaten)] n: u8| n);
}
