use sub_lib::install;

#[install(invoke)]
fn add(_list: &mut Vec<u8>) {}

fn main() {}
