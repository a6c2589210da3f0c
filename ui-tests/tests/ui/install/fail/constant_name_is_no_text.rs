use sub_lib::install;

#[install(as = u8::MAX)]
fn blank() {}

fn main() {}
