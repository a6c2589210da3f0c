//! What the macros write for an editor, at each place in `places.txt`. `.ci/editor` puts the same
//! places to the real rust-analyzer.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::Macro;
use super::inputs::MACROS;
use crate::syntax::editor::PRETENDS;

/// What rust-analyzer inserts at the cursor.
const MARKER: &str = "raCompletionMarker";

/// A macro call that is split at the cursor.
struct Place {
    line: &'static str,
    is_option: bool,
    /// The word that the user is about to write.
    word: &'static str,
    before: &'static str,
    after: &'static str,
}

fn places() -> impl Iterator<Item = Place> {
    let lines = include_str!("places.txt").lines();
    lines.filter(|line| !line.is_empty() && !line.starts_with("//")).map(|line| {
        let (kind, rest) = line.split_once(' ').unwrap();
        let (word, call) = rest.trim_start().split_once(' ').unwrap();
        let (before, after) = call.split_once('$').unwrap();
        Place { line, is_option: kind == "option", word, before, after }
    })
}

/// The outermost macro in `call`, and its input.
fn macro_in(call: &str) -> (&'static Macro, TokenStream) {
    let named = |name: &TokenTree| MACROS.iter().find(|it| it.name == name.to_string()).unwrap();
    let tokens: Vec<_> = call.parse::<TokenStream>().unwrap().into_iter().collect();
    match tokens.as_slice() {
        [TokenTree::Punct(_), TokenTree::Group(attribute), item @ ..] => {
            let mut attribute = attribute.stream().into_iter();
            let tested = named(&attribute.next().unwrap());
            let options = attribute.next().map_or(quote!(()), Into::into);
            (tested, quote!(#options #(#item)*))
        }
        [.., name, _, TokenTree::Group(input)] => (named(name), input.stream()),
        _ => panic!("this is no macro call: {call}"),
    }
}

pub(super) fn in_editor<T>(run: impl FnOnce() -> T) -> T {
    PRETENDS.set(true);
    let result = run();
    PRETENDS.set(false);
    result
}

/// The tokens without spaces, as rust-analyzer counts its offsets. Serials and hashes differ between
/// expansions but not in length, so they are blotted out.
fn text_of(tokens: &TokenStream) -> String {
    let blot = |word: &str| match word.contains("SUB_LIB_ITEM") || word.contains("_BLOCK_TOO_") {
        true => "X".repeat(word.len()),
        false => word.to_owned(),
    };
    let text = tokens.to_string();
    let words = text.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_');
    words.map(blot).collect::<String>().replace(' ', "")
}

impl Place {
    /// The editor's expansion with `typed` at the cursor, once every `#[cfg]` holds.
    fn expansion(&self, typed: &str) -> String {
        let (tested, input) = macro_in(&format!("{}{typed}{}", self.before, self.after));
        text_of(&in_editor(|| tested.expand_every_way(input))[0])
    }

    /// Whether the user has begun a word or an expression, rather than a whole new entry of a list.
    fn is_begun(&self) -> bool {
        !self.before.trim_end().ends_with([',', '(', '[', '{'])
    }
}

fn assert_everywhere(holds: impl Fn(&Place) -> bool) {
    let failing: Vec<_> = places().filter(|place| !holds(place)).map(|place| place.line).collect();
    assert!(failing.is_empty(), "\n{}", failing.join("\n"));
}

#[test]
fn every_macro_has_a_place() {
    let calls = places().map(|place| format!("{}{}", place.before, place.after));
    let seen: Vec<_> = calls.map(|call| macro_in(&call).0.name).collect();
    // Only another macro writes these.
    let hidden = ["remove_parameter_attributes", "unwrap_items"];
    for tested in MACROS.iter().filter(|tested| !hidden.contains(&tested.name)) {
        assert!(seen.contains(&tested.name), "places.txt has no call of {}", tested.name);
    }
}

/// So the user's tokens survive, and have the types that they will have when the word is finished.
#[test]
fn half_written_code_stands_where_the_finished_code_will() {
    assert_everywhere(|place| {
        let (marked, real) = (place.expansion(MARKER), place.expansion(""));
        marked.split_once(MARKER).is_some_and(|(before, _)| match place.is_begun() {
            true => real.starts_with(before),
            false => real.len() > before.len(),
        })
    });
}

/// Only the macro knows the type of such a parameter, so a copy of the closure would not do.
#[test]
fn a_half_written_closure_gets_its_types_from_the_macro() {
    assert_everywhere(|place| {
        let needs_macro = ["|u|", "|v|", "|f|", " ."].iter().any(|it| place.before.contains(it));
        let marked = place.expansion(MARKER);
        let before = marked.split(MARKER).next().unwrap();
        !needs_macro || !before.contains("{loop{}}")
    });
}

#[test]
fn an_option_completes_among_the_names_that_the_parser_takes() {
    assert_everywhere(|place| {
        let marked = place.expansion(MARKER).replace("r#", "");
        let offer = marked.split(MARKER).next().unwrap().rsplit("modoptions{").next().unwrap();
        let is_offered = offer.contains(&format!("pubfn{}()", place.word));
        !place.is_option || is_offered && !offer.contains(';')
    });
}

#[test]
fn no_disguise_is_left_in_the_output() {
    assert_everywhere(|place| !place.expansion("").contains("__sub_lib_"));
}

#[test]
fn correct_code_expands_as_it_does_for_the_compiler_but_for_its_strings() {
    fn without_literals(tokens: TokenStream) -> TokenStream {
        let strip = |token| match token {
            TokenTree::Literal(_) => None,
            TokenTree::Group(group) => Some(TokenTree::Group(proc_macro2::Group::new(
                group.delimiter(),
                without_literals(group.stream()),
            ))),
            token => Some(token),
        };
        tokens.into_iter().filter_map(strip).collect()
    }
    for tested in MACROS {
        for input in tested.valid_inputs() {
            let edited = in_editor(|| tested.expand_every_way(input.clone()));
            for (edited, compiled) in edited.into_iter().zip(tested.expand_every_way(input.clone()))
            {
                let [edited, compiled] =
                    [edited, compiled].map(|it| text_of(&without_literals(it)));
                assert!(edited.contains(&compiled), "{}: {input}", tested.name);
                assert!(!edited.contains("compile_error"), "{}: {input}", tested.name);
            }
        }
    }
}

#[test]
fn a_mistake_that_the_macro_goes_past_is_still_reported() {
    for (call, message) in [
        ("chain!(#![bogus] fn(u8) = f)", "unknown option `bogus`"),
        ("run!(lib, name, 1 -> u8)", "write `=>` before the result's type"),
        ("pipeline!(<C> first second)", "expected `,`"),
        ("defer_sub!(fn() = { let n = 1; })", "the block must end with the function"),
        ("quote_sub! { fn f() = [n] {}; }", "an item has no variables to move in"),
    ] {
        let (tested, input) = macro_in(call);
        let output = in_editor(|| tested.expand(input)).to_string();
        assert_eq!(output.matches("compile_error").count(), 1, "{call}");
        assert!(output.contains(message), "{call}");
    }
}
