use sub_lib::install;

#[derive(serde::Deserialize)]
struct Job {}

#[install(invoke)]
fn run(#[arg(flatten)] _job: Job, #[arg(rest)] _words: Vec<String>) {}

fn main() {}
