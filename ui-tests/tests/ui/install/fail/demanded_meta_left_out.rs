use sub_lib::{install, package};

pub struct Category;

package!(Lints: fn(&str) -> bool, meta = Category);

#[install(into = Lints, plugin)]
fn blank(line: &str) -> bool {
    line.is_empty()
}

fn main() {}
