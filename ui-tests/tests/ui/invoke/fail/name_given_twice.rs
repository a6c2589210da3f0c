use sub_lib::install;

#[install(invoke)]
fn add(_a: u8, #[arg(as = "_a")] _b: u8) {}

fn main() {}
