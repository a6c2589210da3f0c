//! Tests that run every macro outside the compiler.

mod inputs;
mod mutations;
mod snapshots;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

/// How a macro is called.
#[derive(Clone, Copy)]
enum Entry {
    FunctionLike(fn(TokenStream) -> TokenStream),
    /// Its input is written `(options) item`.
    Attribute(fn(TokenStream, TokenStream) -> TokenStream),
}

struct Macro {
    name: &'static str,
    entry: Entry,
    /// A small valid input, for the snapshot.
    example: &'static str,
    /// Valid inputs that use the rest of the grammar.
    rich: &'static [&'static str],
}

impl Macro {
    fn expand(&self, input: TokenStream) -> TokenStream {
        match self.entry {
            Entry::FunctionLike(expand) => expand(quote!([::sub_lib] #input)),
            Entry::Attribute(expand) => {
                let mut tokens = input.clone().into_iter();
                match tokens.next() {
                    Some(TokenTree::Group(options)) => expand(options.stream(), tokens.collect()),
                    _ => expand(TokenStream::new(), input),
                }
            }
        }
    }

    fn valid_inputs(&self) -> impl Iterator<Item = TokenStream> {
        self.rich.iter().chain([&self.example]).map(|text| text.parse().unwrap())
    }
}

#[test]
fn every_macro_has_inputs() {
    let source = include_str!("../lib.rs");
    let function_like = source.lines().filter_map(|line| line.trim().split_once(" => "));
    let attributes =
        source.lines().filter_map(|line| line.strip_prefix("pub fn ")?.split_once('('));
    let mut declared: Vec<_> = function_like.chain(attributes).map(|(name, _)| name).collect();
    declared.retain(|name| !name.contains('$'));
    declared.sort_unstable();
    assert_eq!(declared, inputs::MACROS.iter().map(|tested| tested.name).collect::<Vec<_>>());
}

#[test]
fn the_inputs_are_valid() {
    for tested in inputs::MACROS {
        for input in tested.valid_inputs() {
            let output = tested.expand(input.clone()).to_string();
            assert!(!output.contains("compile_error"), "{}: {input}\n{output}", tested.name);
        }
    }
}
