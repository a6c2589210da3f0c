use sub_lib::install;

#[install(invoke)]
fn add(#[arg(context)] _words: &Vec<&str>) {}

fn main() {}
