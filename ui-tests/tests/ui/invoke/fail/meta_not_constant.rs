use sub_lib::install;

#[install(meta = String::from("a"))]
fn lint() {}

fn main() {}
