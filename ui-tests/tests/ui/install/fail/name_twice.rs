use sub_lib::{install, package};

package!(Math);

#[install(into = Math, as = one)]
fn first() {}

#[install(into = Math, as = one)]
fn second() {}

fn main() {}
