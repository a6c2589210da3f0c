use sub_lib::{Lib, run};

fn main() {
    let lib = Lib::new();
    let negate = |n| run!(lib, "negate", n => i32);
    let _ = negate(1);
}
