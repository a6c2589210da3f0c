use sub_lib::install;

#[derive(serde::Deserialize)]
struct Job {}

#[install(invoke)]
fn run(#[arg(flatten)] _a: Job, #[arg(flatten)] _b: Job) {}

fn main() {}
