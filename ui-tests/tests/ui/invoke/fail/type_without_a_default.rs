use sub_lib::install;

#[derive(serde::Deserialize)]
struct Mode;

#[install(invoke)]
fn add(#[arg(default)] _mode: Mode) {}

fn main() {}
