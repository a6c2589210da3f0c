use sub_lib::install;

#[install(invoke)]
fn run(#[arg(rest)] _words: &[&str], _n: u8) {}

fn main() {}
