use sub_lib::install;

struct Item;

#[install(invoke)]
fn count(_items: Option<&[Item]>) {}

fn main() {}
