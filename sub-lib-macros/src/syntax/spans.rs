//! x

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};

/// A span for generated tokens: errors point at `span`, but lints and hygiene treat them as the macro's.
pub(crate) fn at(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// The same tokens, with errors about them as a whole shown at `span`.
pub(crate) fn shown_at(tokens: impl ToTokens, span: Span) -> TokenStream {
    let relocate = |mut token: TokenTree| {
        token.set_span(token.span().located_at(span));
        token
    };
    tokens.into_token_stream().into_iter().map(relocate).collect()
}

/// `&value` in the user's own span, which is where rustc then shows a bound that it does not meet.
/// Only for a generic parameter: where the borrow is coerced, clippy would blame the user for it.
pub(crate) fn borrow_as_written(value: impl ToTokens) -> TokenStream {
    let value = value.into_token_stream();
    quote_spanned!(syn::spanned::Spanned::span(&value)=> &(#value))
}

/// A variable that the user's code cannot see. The prefix keeps it apart from the user's constants
/// and unit structs, which hygiene does not hide.
pub(crate) fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

pub(crate) fn argument_name(position: usize) -> Ident {
    local(&format!("arg{position}"))
}
