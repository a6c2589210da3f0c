use sub_lib::install;

#[install(invoke)]
fn add(_text: &'static str) {}

fn main() {}
