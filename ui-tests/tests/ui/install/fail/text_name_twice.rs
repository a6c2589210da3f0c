use sub_lib::{install, package};

package!(Commands);

#[install(into = Commands, as = "git-push")]
fn first() {}

#[install(into = Commands, as = "git-push")]
fn second() {}

fn main() {}
