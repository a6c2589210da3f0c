//! What a rules file can name. To add a cleaner or a check, write one more function here.

use std::collections::HashSet;

use sub_lib::{chain, defer_sub, install, package, quote_sub};
use unicode_segmentation::UnicodeSegmentation;

package!(pub Cleaners);
package!(pub Checks: fn(&str) -> bool);

/// Removes white space from both ends.
#[install(into = Cleaners)]
fn trim(text: &str) -> &str {
    text.trim()
}

chain! {
    /// Turns each run of white space into one space.
    #[install(into = Cleaners)]
    fn squeeze(text: &str) -> String = .replace(char::is_whitespace, " "), single_spaces;
}

fn single_spaces(mut text: String) -> String {
    let mut previous = None;
    text.retain(|c| previous.replace(c) != Some(' ') || c != ' ');
    text
}

/// Changes to upper case.
#[install(into = Cleaners)]
fn upper(text: &str) -> String {
    text.to_uppercase()
}

/// Changes to lower case.
#[install(into = Cleaners)]
fn lower(text: &str) -> String {
    text.to_lowercase()
}

/// Keeps the first `n` characters, each with its accents.
#[install(into = Cleaners)]
fn truncate(text: &str, n: usize) -> &str {
    text.grapheme_indices(true).nth(n).map_or(text, |(end, _)| &text[..end])
}

/// Replaces each `from` with `to`.
#[install(into = Cleaners)]
fn replace(text: &str, from: &str, to: &str) -> String {
    text.replace(from, to)
}

// A quoted function knows its own source, so a failed check explains itself.
quote_sub! {
    /// Holds something other than a placeholder such as "n/a".
    #[install(into = Checks)]
    fn filled(text: &str) -> bool = { !text.trim().is_empty() && !is_placeholder(text) };
}

quote_sub! {
    /// Looks like an email address.
    #[install(into = Checks)]
    fn email(text: &str) -> bool = { text.split_once('@').is_some_and(|(_, host)| host.contains('.')) };
}

quote_sub! {
    /// Is a whole number.
    #[install(into = Checks)]
    fn integer(text: &str) -> bool = { text.parse::<i64>().is_ok() };
}

// The set is built at the first call, and never if no rule needs it.
defer_sub! {
    fn is_placeholder(text: &str) -> bool = {
        let words: HashSet<_> = "- ? n/a none null tbd unknown".split(' ').collect();
        move |text| words.contains(text.trim().to_lowercase().as_str())
    };
}
