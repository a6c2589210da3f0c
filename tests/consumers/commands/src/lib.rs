//! What the host and its plugins share: the package, and the built-in commands.

use sub_lib::{install, package};

package! {
    /// Every command, built in or from a plugin.
    pub Commands: fn(&[&str]) -> String
}

/// Joins its words.
#[install(into = Commands)]
#[must_use]
pub fn echo(words: &[&str]) -> String {
    words.join(" ")
}

#[install(into = Commands)]
fn count(words: &[&str]) -> String {
    words.len().to_string()
}
