//! How a macro's output names the runtime crate.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Token;
use syn::parse::{ParseStream, Parser};

use super::errors::Errors;
use super::off;
use super::options::OptionValue;
use super::spans::{at, shown_at};
use super::tokens::split_attributes;

/// The path of the runtime crate, which may be renamed or reached through a facade.
#[derive(Clone)]
pub(crate) struct CratePath(TokenStream);

impl CratePath {
    /// For an attribute: its `crate = path` option, or `::sub_lib`.
    pub(crate) fn from_option(value: Option<OptionValue>, errors: &mut Errors) -> Self {
        let expected = "expected the path of the crate, as in `crate = ::my_sub_lib`";
        let path = value.and_then(|value| errors.keep(value.parse::<syn::Path>(expected)));
        path.map_or_else(Self::by_default, |path| Self(path.into_token_stream()))
    }

    /// Finds the `crate = path` option in a list that cannot be parsed yet, because some of it is
    /// under `#[cfg]`.
    pub(super) fn among(options: Vec<TokenStream>) -> Self {
        let path = |input: ParseStream| {
            input.parse::<Token![crate]>()?;
            input.parse::<Token![=]>()?;
            input.parse::<syn::Path>()
        };
        let mut on = options.into_iter().filter(|option| !off::is_off(option));
        let path = on.find_map(|option| path.parse2(split_attributes(option).1).ok());
        path.map_or_else(Self::by_default, |path| Self(path.into_token_stream()))
    }

    fn by_default() -> Self {
        Self(quote!(::sub_lib))
    }

    /// Splits a function-like macro's input into the `[$crate]` that its `macro_rules!` wrapper
    /// puts first, and the user's tokens.
    pub(crate) fn split_off(input: TokenStream) -> (Self, TokenStream) {
        let mut tokens = input.clone().into_iter();
        match tokens.next() {
            Some(TokenTree::Group(path)) if path.delimiter() == Delimiter::Bracket => {
                (Self(path.stream()), tokens.collect())
            }
            _ => (Self::by_default(), input),
        }
    }

    /// The crate's root, placed at `span` so that a type error in the path's use points there.
    pub(crate) fn root(&self, span: Span) -> TokenStream {
        shown_at(&self.0, span)
    }

    /// The runtime's hidden module, placed at `span`.
    pub(crate) fn private(&self, span: Span) -> TokenStream {
        let root = self.root(span);
        quote_spanned!(at(span)=> #root::__private)
    }
}
