//! What every compiler must keep of a stored error: its place, and the words that sub-lib wrote.
//!
//! ```text
//! error[E0277]: a pipe cannot return `u32`
//!  --> tests/ui/pipeline/fail/number.rs:4:32
//!   = help: the trait `Output` is not implemented for `u32`
//! ```
//!
//! Here the place is `number.rs:4`. The column is left out, since compilers differ on whether to blame
//! a call or its argument.
//!
//! Cutting the messages at the parts that are filled in gives the phrases "a pipe cannot return" and
//! "is not implemented for". Only the first occurs in the code of sub-lib, so only that one must be
//! said again.

use std::collections::BTreeMap;

/// A phrase of fewer bytes could occur in our code by chance.
const SHORTEST_PHRASE: usize = 12;

/// Says how the `actual` output of a compiler falls short of the `stored` one.
pub fn compare(stored: &str, actual: &str, our_code: &str) -> Result<(), String> {
    let (stored, actual) = (messages_by_place(stored), messages_by_place(actual));
    if !stored.keys().eq(actual.keys()) {
        return Err(format!("expected errors at {:?}, not at {:?}", stored.keys(), actual.keys()));
    }
    for (place, messages) in stored {
        let ours = messages.into_iter().flat_map(phrases).filter(|text| our_code.contains(text));
        for phrase in ours {
            if !actual[place].iter().any(|message| message.contains(phrase)) {
                return Err(format!("the error at {place} does not say {phrase:?}"));
            }
        }
    }
    Ok(())
}

/// Drops the lines that are comments, and joins each string that a backslash continues.
pub fn without_comments(source: &str) -> String {
    let code = source.lines().map(str::trim_start).filter(|line| !line.starts_with("//"));
    code.map(|line| line.strip_suffix('\\').map_or_else(|| format!("{line}\n"), str::to_owned))
        .collect()
}

/// The headlines, labels and notes of the errors, without the code that they quote.
fn messages_by_place(output: &str) -> BTreeMap<&str, Vec<&str>> {
    let mut diagnostics: Vec<Vec<&str>> = Vec::new();
    for line in output.lines() {
        match diagnostics.last_mut() {
            Some(lines) if !line.starts_with("error") && !line.starts_with("warning") => {
                lines.push(line.trim_start());
            }
            _ => diagnostics.push(vec![line]),
        }
    }

    let mut by_place = BTreeMap::<_, Vec<_>>::new();
    for lines in diagnostics.iter().filter(|lines| lines[0].starts_with("error")) {
        let path = lines.iter().find_map(|line| line.strip_prefix("--> ")).unwrap_or("no place");
        let headline = lines[0].split_once(": ").map(|(_, text)| text);
        // Past the first excerpt, a line without a number may be quoted code of sub-lib.
        let is_in_excerpt =
            |line: &&&str| !["note", "help", ":::"].iter().any(|s| line.starts_with(s));
        let labels = lines.iter().take_while(is_in_excerpt).filter(|line| line.starts_with('|'));
        let labels = labels.map(|line| line.trim_start_matches(['|', '^', '-', '_', ' ']));
        let notes =
            lines.iter().filter_map(|line| Some(line.strip_prefix("= ")?.split_once(": ")?.1));
        let place = path.rsplit('/').next().unwrap_or(path);
        let place = place.rsplit_once(':').map_or(place, |(file_and_line, _column)| file_and_line);
        by_place.entry(place).or_default().extend(headline.into_iter().chain(labels).chain(notes));
    }
    by_place
}

/// The whole message, and its clauses without the names, types and numbers that may be filled in.
fn phrases(message: &str) -> impl Iterator<Item = &str> {
    let outside_backticks = message.split('`').step_by(2);
    let parts = outside_backticks
        .flat_map(|part| part.split(|c: char| c.is_ascii_digit() || ",:;".contains(c)));
    parts.chain([message]).map(str::trim).filter(|part| part.len() >= SHORTEST_PHRASE)
}

mod tests {
    use super::{compare, without_comments};

    const OUR_SOURCE: &str = r#"
        // Otherwise rustc says that the trait is not implemented for the type.
        #[diagnostic::on_unimplemented(
            message = "a pipe cannot return `{Self}`",
            label = "this gives \
                     something else",
            note = "return `()` or a `Flow`"
        )]
        pub fn pipe<P: Output>(pipe: P) {}
    "#;

    const STORED: &str = "\
error[E0277]: a pipe cannot return `u32`
 --> tests/ui/pipeline/fail/number.rs:4:32
  |
4 |     let _ = pipeline! { <u32> count };
  |                               ^^^^^ this gives something else
  |
  = help: the trait `Output` is not implemented for `u32`
  = note: return `()` or a `Flow`
note: required by a bound in `pipe`
 --> $WORKSPACE/sub-lib/src/pipeline/fuse.rs
  |
  | pub fn pipe<P: Output>(pipe: P) {}
";

    fn verdict(actual: &str) -> Result<(), String> {
        compare(STORED, actual, &without_comments(OUR_SOURCE))
    }

    #[test]
    fn the_compilers_own_words_may_change() {
        for (old, new) in [
            ("E0277", "E0599"),
            ("4:32", "4:13"),
            ("`u32`", "`core::primitive::u32`"),
            ("is not implemented for", "is missing from"),
            ("pub fn pipe<P: Output>(pipe: P) {}", "..."),
            ("tests/ui", "wip/1.96.0/tests/ui"),
            ("error[", "warning: something new\n --> number.rs:1:1\n\nerror["),
        ] {
            assert_eq!(verdict(&STORED.replace(old, new)), Ok(()), "{new}");
        }
    }

    #[test]
    fn our_words_may_not_change() {
        for ours in ["a pipe cannot return", "this gives something else", "return `()` or a `Flow`"]
        {
            let fault = format!("the error at number.rs:4 does not say {ours:?}");
            assert_eq!(verdict(&STORED.replace(ours, "other words")), Err(fault));
        }
    }

    #[test]
    fn no_error_may_move_come_or_go() {
        let moved = STORED.replace("4:32", "5:32");
        let only_a_warning = STORED.replace("error[E0277]", "warning");
        for actual in [&moved, &format!("{STORED}\n{moved}"), &only_a_warning, ""] {
            let fault = verdict(actual).unwrap_err();
            assert!(fault.starts_with(r#"expected errors at ["number.rs:4"]"#), "{fault}");
        }
    }
}
