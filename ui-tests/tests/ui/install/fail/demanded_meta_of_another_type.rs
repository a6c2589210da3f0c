use sub_lib::{install, package};

pub struct Category;

package!(Lints, meta = Category);

#[install(into = Lints, meta = "style")]
fn blank() {}

fn main() {}
