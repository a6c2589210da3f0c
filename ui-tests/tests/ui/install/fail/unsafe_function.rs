#[sub_lib::install]
unsafe fn trust_me() {}

fn main() {}
