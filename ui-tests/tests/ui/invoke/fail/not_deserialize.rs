use sub_lib::install;

struct Store;

#[install(invoke)]
fn count(_store: &Store, _limit: u8) {}

fn main() {}
