use sub_lib::install;

#[derive(serde::Deserialize)]
struct Job {}

#[install(invoke)]
fn run(#[arg(flatten)] _job: Option<Job>) {}

fn main() {}
