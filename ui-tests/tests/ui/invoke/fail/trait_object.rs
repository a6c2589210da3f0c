use sub_lib::install;

#[install(invoke)]
fn show(_value: &dyn std::fmt::Display) {}

fn main() {}
