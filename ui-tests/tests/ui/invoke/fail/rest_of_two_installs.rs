use sub_lib::install;

#[install(invoke)]
#[install(as = "echo", invoke)]
fn say(#[arg(rest)] text: String) -> String {
    text
}

fn main() {}
