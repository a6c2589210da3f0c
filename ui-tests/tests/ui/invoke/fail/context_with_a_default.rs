use sub_lib::install;

#[install(invoke)]
fn add(#[arg(context, default)] _user: &String) {}

fn main() {}
