use sub_lib::install;

#[install(invoke)]
fn run(#[arg(flatten)] _n: u32) {}

fn main() {}
