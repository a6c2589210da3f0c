#[sub_lib::install]
struct Math;

fn main() {
    let _ = Math;
}
