use sub_lib::install;

#[install(meta = std::cell::Cell::new(1))]
fn lint() {}

fn main() {}
