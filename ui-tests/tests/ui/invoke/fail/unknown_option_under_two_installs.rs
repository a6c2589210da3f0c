use sub_lib::install;

#[install(into = "A")]
#[install(into = "B")]
fn add(#[arg(defualt)] _n: u8) {}

fn main() {}
