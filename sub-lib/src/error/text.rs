//! Users' text inside messages and listings.

use std::fmt::{self, Display, Write};

/// Longer names are cut short in messages, and get no suggestion.
pub(super) const LONGEST_NAME: usize = 160;

/// Shows text with its control characters escaped, so that it cannot fake a line or drive a terminal.
#[derive(Clone, Copy)]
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
#[derive(Clone, Copy)]
pub(crate) struct Ticked<'a>(pub(crate) &'a str);

impl Display for Ticked<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.char_indices().nth(LONGEST_NAME) {
            Some((end, _)) => write!(f, "`{}…`", Escaped(&self.0[..end])),
            None => write!(f, "`{}`", Escaped(self.0)),
        }
    }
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
}
