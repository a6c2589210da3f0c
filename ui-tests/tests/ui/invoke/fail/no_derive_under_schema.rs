use sub_lib::install;

#[derive(Default)]
struct Filter;

#[install(schema)]
fn count(#[arg(default)] _filter: Filter) {}

fn main() {}
