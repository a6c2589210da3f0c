//! Spans and hygiene of generated code.
//!
//! A span does two jobs. Its *location* is where rustc shows an error. Its *context* says who wrote
//! the token, which decides the variables that the token can see and whether lints blame the user.
//!
//! | Tokens | Errors point at | Context |
//! |---|---|---|
//! | `quote!(..)` | the whole macro call | sees the user's variables |
//! | `quote_spanned!(span=> ..)` | the user's `span` | the user's own, so lints apply |
//! | `quote_spanned!(at(span)=> ..)` | the user's `span` | the macro's |
//! | `local("x")` | the whole macro call | the macro's |
//! | `shown_at(tokens, span)` | the user's `span` | unchanged |
//!
//! So code that may fail to type-check because of the user's expression is written with
//! `at(expression.span())`, and each generated variable comes from `local`. Two calls of
//! `local("x")` in one expansion name the same variable. The snapshots do not show spans; only the
//! UI tests notice when one changes.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::spanned::Spanned;

use super::editor::notes::is_in_editor;

/// A span that shows errors at `span`, but that lints and hygiene treat as the macro's.
pub(crate) fn at(span: Span) -> Span {
    relocated(Span::mixed_site(), span)
}

/// An editor takes every token at a location for the user's word there, and hover would list them
/// all. So nothing is moved for an editor, which gets its type errors from the compiler anyway.
fn relocated(span: Span, location: Span) -> Span {
    if is_in_editor() { span } else { span.located_at(location) }
}

/// The same tokens, with errors about them shown at `span`. A variable stays the same variable.
pub(crate) fn shown_at(tokens: impl ToTokens, span: Span) -> TokenStream {
    tokens_shown_at(tokens.into_token_stream(), span)
}

/// This is not generic, so that it is compiled once.
fn tokens_shown_at(tokens: TokenStream, span: Span) -> TokenStream {
    let relocate = |mut token: TokenTree| {
        token.set_span(relocated(token.span(), span));
        token
    };
    tokens.into_iter().map(relocate).collect()
}

/// Writes `&value` in the user's own span, so that rustc shows an unmet bound at the value. Pass it
/// only to a generic parameter: if the borrow were coerced, Clippy would blame the user for it.
pub(crate) fn borrow_as_written(value: impl ToTokens) -> TokenStream {
    let value = value.into_token_stream();
    quote_spanned!(value.span()=> &(#value))
}

/// Where to show an error about a function's result: at its type, or at the name if none is written.
#[cfg(any(test, feature = "axum", feature = "invoke"))]
pub(crate) fn result_span(function: &syn::Signature) -> Span {
    match &function.output {
        syn::ReturnType::Type(_, ty) => ty.span(),
        syn::ReturnType::Default => function.ident.span(),
    }
}

/// A variable that the user's code cannot see. The prefix keeps it apart from the user's constants
/// and unit structs, which hygiene does not hide.
pub(crate) fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// The hidden variable for the parameter at `position`.
pub(crate) fn argument_name(position: usize) -> Ident {
    local(&format!("arg{position}"))
}
