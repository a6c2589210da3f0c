use sub_lib::install;

struct Store;

#[install(invoke)]
fn add(#[arg(contxt)] _store: &Store) {}

fn main() {}
