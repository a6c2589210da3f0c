//! What the host and its plugins share: the package, and the built-in commands.

use sub_lib::{install, package};

package!(pub Commands: fn(&[&str]) -> String);

#[install(into = Commands)]
fn echo(words: &[&str]) -> String {
    words.join(" ")
}

#[install(into = Commands)]
fn count(words: &[&str]) -> String {
    words.len().to_string()
}
