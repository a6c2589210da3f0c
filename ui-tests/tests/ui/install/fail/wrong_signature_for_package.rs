use sub_lib::{install, package};

package!(Commands: fn(&str) -> String);

#[install(into = Commands)]
fn count(text: &str) -> usize {
    text.len()
}

fn main() {}
