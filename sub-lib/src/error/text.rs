//! Users' text inside messages and listings.

use std::fmt::{self, Display, Write};

/// Longer names are cut short in messages, and get no suggestion.
const LONGEST_NAME: usize = 160;

/// Shows text with its control characters escaped, so that it cannot fake a line or drive a terminal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Escaped<'a>(pub(crate) &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| {
            let moves_text = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
            if c.is_control() || moves_text {
                write!(f, "{}", c.escape_default())
            } else {
                f.write_char(c)
            }
        })
    }
}

/// Shows a name in a message: escaped, in backticks, and cut short if it is huge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ticked<'a>(pub(crate) &'a str);

impl Display for Ticked<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.char_indices().nth(LONGEST_NAME) {
            Some((end, _)) => write!(f, "`{}…`", Escaped(&self.0[..end])),
            None => write!(f, "`{}`", Escaped(self.0)),
        }
    }
}

/// "; did you mean `x`?" for the known name nearest to `unknown`, or nothing if none is near.
pub(crate) fn suggestion<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    nearest(unknown, known)
        .map(|name| format!("; did you mean {}?", Ticked(name)))
        .unwrap_or_default()
}

fn nearest<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = unknown.chars().take(LONGEST_NAME + 1).count();
    if length > LONGEST_NAME {
        return None;
    }
    let unknown = unknown.to_lowercase();
    let most_edits = length.div_ceil(3);
    known
        .into_iter()
        .filter(|name| name.chars().count().abs_diff(length) <= most_edits)
        .map(|name| (strsim::osa_distance(&unknown, &name.to_lowercase()), name))
        .filter(|&(edits, _)| edits <= most_edits && edits < length)
        .min()
        .map(|(_, name)| name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_escaped_and_other_text_is_kept() {
        let shown = Escaped("é\n\u{1b}[2J\u{202e}'").to_string();
        assert_eq!(shown, r"é\n\u{1b}[2J\u{202e}'");
    }

    #[test]
    fn a_huge_name_is_cut_between_characters() {
        let shown = Ticked(&"é".repeat(10_000)).to_string();
        assert_eq!(shown.chars().count(), LONGEST_NAME + 3);
    }

    #[test]
    fn only_a_near_name_is_suggested() {
        let known = ["trim", "truncate", "upper"];
        assert_eq!(nearest("tirm", known), Some("trim"));
        assert_eq!(nearest("UPPER", known), Some("upper"));
        assert_eq!(nearest("replace", known), None);
        assert_eq!(nearest("x", ["y"]), None);
    }

    #[test]
    fn a_tie_does_not_depend_on_the_order_of_the_table() {
        assert_eq!(nearest("cat", ["cut", "cot"]), Some("cot"));
        assert_eq!(nearest("cat", ["cot", "cut"]), Some("cot"));
    }
}
