use sub_lib::{defer_sub, undefer_sub};

defer_sub! {
    fn one() -> u8 = { || 1 };
}

fn main() {
    let _ = undefer_sub(&one);
}
