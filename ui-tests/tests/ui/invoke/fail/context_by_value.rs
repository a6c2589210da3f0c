use sub_lib::install;

#[install(invoke)]
fn add(#[arg(context)] _user: String) {}

fn main() {}
