#[sub_lib::install]
fn open(#[cfg(unix)] _mode: u32) {}

fn main() {}
