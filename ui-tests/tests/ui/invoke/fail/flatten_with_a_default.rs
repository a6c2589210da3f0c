use sub_lib::install;

#[derive(serde::Deserialize)]
struct Job {}

#[install(invoke)]
fn run(#[arg(flatten, default)] _job: Job) {}

fn main() {}
