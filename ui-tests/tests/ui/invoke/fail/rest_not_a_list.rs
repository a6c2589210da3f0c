use sub_lib::install;

#[install(invoke)]
fn run(#[arg(rest)] _text: &str) {}

fn main() {}
