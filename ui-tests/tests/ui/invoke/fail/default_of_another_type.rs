use sub_lib::install;

#[install(schema)]
fn add(#[arg(default = "ten")] _limit: u8) {}

fn main() {}
