//! No macro panics, whatever is done to a valid input. `PROPTEST_CASES` sets the cases for each macro.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::Macro;
use super::editor::in_editor;
use super::inputs::MACROS;

const CASES: u32 = 500;

/// Tokens that no valid input holds, and that break a careless `Ident::new` or `parse_quote!`.
const ODDITIES: &str = r#"
    "" " " "1a" "a b" "::" "é" "r#" "_" "self" "crate" "fn" "(" "'" "\0" "|" "a;}" "//" b"a" c"a" "a"x 'a' 1e9 0.0
    340282366920938463463374607431768211456 é r#match _ Self self super crate dyn impl gen unsafe static
    '_ 'static 'r#fn $ @ ~ ... () [] {}
"#;

#[derive(Clone, Debug)]
enum Edit {
    Drop,
    Duplicate,
    Swap(Index),
    /// Drops the rest of the group.
    Truncate,
    /// Inserts a run of tokens from any input.
    Splice(Index, usize),
    Replace(Index),
    ReplaceWithOddity(Index),
    /// Puts a run of tokens into a group; an invisible one is what `macro_rules!` makes of a fragment.
    Wrap(Delimiter, usize),
}

fn edit() -> impl Strategy<Value = Edit> {
    use Delimiter::{Brace, Bracket, None, Parenthesis};
    prop_oneof![
        Just(Edit::Drop),
        Just(Edit::Duplicate),
        Just(Edit::Truncate),
        any::<Index>().prop_map(Edit::Swap),
        any::<Index>().prop_map(Edit::Replace),
        any::<Index>().prop_map(Edit::ReplaceWithOddity),
        (any::<Index>(), 1..5_usize).prop_map(|(from, len)| Edit::Splice(from, len)),
        (select(&[None, None, Parenthesis, Bracket, Brace][..]), 0..4_usize)
            .prop_map(|(delimiter, len)| Edit::Wrap(delimiter, len)),
    ]
}

/// Every token, with the tokens of a group after the group itself.
fn flatten(stream: TokenStream) -> Vec<TokenTree> {
    let mut all = Vec::new();
    for token in stream {
        all.push(token.clone());
        if let TokenTree::Group(group) = token {
            all.extend(flatten(group.stream()));
        }
    }
    all
}

struct Mutator {
    donors: Vec<TokenTree>,
    oddities: Vec<TokenTree>,
}

impl Mutator {
    fn new() -> Self {
        let donors = flatten(MACROS.iter().flat_map(Macro::valid_inputs).collect());
        Self { donors, oddities: flatten(ODDITIES.parse().unwrap()) }
    }

    /// Edits the token at `place`, counted as by [`flatten`].
    fn apply(&self, edit: &Edit, stream: TokenStream, mut place: usize) -> TokenStream {
        let mut tokens: Vec<_> = stream.into_iter().collect();
        for at in 0..tokens.len() {
            if place == 0 {
                self.apply_at(edit, &mut tokens, at);
                break;
            }
            place -= 1;
            if let TokenTree::Group(group) = &mut tokens[at] {
                let inside = flatten(group.stream()).len();
                if place < inside {
                    *group = Group::new(group.delimiter(), self.apply(edit, group.stream(), place));
                    break;
                }
                place -= inside;
            }
        }
        tokens.into_iter().collect()
    }

    fn apply_at(&self, edit: &Edit, tokens: &mut Vec<TokenTree>, at: usize) {
        let count = tokens.len();
        match *edit {
            Edit::Drop => drop(tokens.remove(at)),
            Edit::Duplicate => tokens.insert(at, tokens[at].clone()),
            Edit::Swap(other) => tokens.swap(at, other.index(count)),
            Edit::Truncate => tokens.truncate(at),
            Edit::Splice(from, len) => {
                let run = self.donors[from.index(self.donors.len())..].iter().take(len);
                tokens.splice(at..at, run.cloned());
            }
            Edit::Replace(donor) => tokens[at] = donor.get(&self.donors).clone(),
            Edit::ReplaceWithOddity(oddity) => tokens[at] = oddity.get(&self.oddities).clone(),
            Edit::Wrap(delimiter, len) => {
                let inside = tokens.drain(at..count.min(at + len)).collect();
                tokens.insert(at, Group::new(delimiter, inside).into());
            }
        }
    }
}

#[test]
fn no_macro_panics_on_a_mutated_input() {
    let cases = std::env::var("PROPTEST_CASES").map_or(CASES, |cases| cases.parse().unwrap());
    let mutator = Mutator::new();
    let mut failures = Vec::new();
    for (seed, tested) in (0..).zip(MACROS) {
        let inputs: Vec<_> = tested.valid_inputs().collect();
        let edits = prop::collection::vec((edit(), any::<Index>()), 1..4);
        let mutated = (any::<Index>(), edits).prop_map(|(input, edits)| {
            edits.iter().fold(input.get(&inputs).clone(), |stream, (edit, place)| {
                let place = place.index(flatten(stream.clone()).len().max(1));
                mutator.apply(edit, stream, place)
            })
        });
        let config = Config {
            cases,
            rng_seed: RngSeed::Fixed(seed),
            failure_persistence: None,
            ..Config::default()
        };
        // The runner turns a panic into a failure, and shrinks its input.
        let outcome = TestRunner::new(config).run(&mutated, |input| {
            tested.expand_every_way(input.clone());
            in_editor(|| tested.expand_every_way(input));
            Ok(())
        });
        if let Err(proptest::test_runner::TestError::Fail(reason, input)) = &outcome {
            failures.push(format!("{} panics on `{input}`: {reason}", tested.name));
        } else {
            outcome.unwrap();
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn no_macro_panics_on_an_empty_input_or_on_that_of_another() {
    for input in MACROS.iter().flat_map(Macro::valid_inputs).chain([TokenStream::new()]) {
        for tested in MACROS {
            let expand = std::panic::AssertUnwindSafe(|| tested.expand_every_way(input.clone()));
            assert!(
                std::panic::catch_unwind(expand).is_ok(),
                "{} panics on `{input}`",
                tested.name
            );
        }
    }
}
