//! Tests that run every macro outside the compiler.

mod editor;
mod inputs;
mod mutations;
mod snapshots;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::syntax::cfg::{Fork, Scope};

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

    /// The output for each way to decide the input's predicates, and for each step on the way there.
    fn expand_every_way(&self, input: TokenStream) -> Vec<TokenStream> {
        let scope = match self.entry {
            Entry::FunctionLike(_) => Scope::Code,
            Entry::Attribute(_) => Scope::ItemStart,
        };
        let branches = Fork::of(input.clone(), scope).into_iter().flat_map(|fork| fork.inputs);
        let decided = branches.flat_map(|input| self.expand_every_way(input));
        decided.chain([self.expand(input)]).collect()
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
            for output in tested.expand_every_way(input.clone()) {
                let output = output.to_string();
                assert!(!output.contains("compile_error"), "{}: {input}\n{output}", tested.name);
            }
        }
    }
}

#[test]
#[cfg(not(feature = "axum"))]
fn an_axum_layer_without_the_feature_says_what_to_turn_on() {
    let function = quote!(
        async fn log(request: Request, next: Next) -> impl IntoResponse {}
    );
    let output = crate::entry::layer(quote!(axum), function).to_string();
    assert_eq!(output.matches("compile_error").count(), 1);
    assert!(output.contains(r#"add `features = [\"axum\"]`"#), "{output}");
}
