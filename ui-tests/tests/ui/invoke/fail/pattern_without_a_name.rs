use sub_lib::install;

#[install(invoke)]
fn add((_x, _y): (u8, u8)) {}

fn main() {}
