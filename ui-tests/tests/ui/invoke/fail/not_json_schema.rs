use sub_lib::install;

#[derive(serde::Deserialize)]
struct Filter;

#[install(schema)]
fn count(_filter: Filter) {}

fn main() {}
