//! Gives a stage's path such spans that an unmet bound of its function is reported once.
//!
//! rustc reports the bound at each span where it meets the function's type, and lending passes that type
//! around. So all those places need the very span that rustc picks for the path. A stable macro cannot join
//! spans. But a path or a type whose last token is the macro's has just the span of that token.

use proc_macro2::{Ident, Span, TokenTree};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{ExprPath, GenericArgument, PathArguments, Type, parse_quote_spanned};

use crate::syntax::editor::notes::is_in_editor;
use crate::syntax::spans::at;

pub(super) struct Mention {
    /// It means the same as the user's.
    pub(super) path: ExprPath,
    /// That of the function's name.
    pub(super) span: Span,
    /// Where an unmet bound is shown: at the `Config` of `parse::<Config>`, and else at the name.
    pub(super) bound_span: Span,
}

impl Mention {
    pub(super) fn of(written: &ExprPath) -> Option<Self> {
        let mut path = written.clone();
        let last = path.path.segments.last_mut()?;
        let span = at(last.ident.span());
        let mut bound_span = span;
        if lone_word(written).is_some() {
            // With the macro's span, the word would not see the user's variables. So it ends in `::<>`.
            last.arguments = PathArguments::AngleBracketed(parse_quote_spanned!(span=> ::<>));
        } else if let PathArguments::AngleBracketed(generics) = &mut last.arguments {
            generics.gt_token.spans = [span];
            bound_span = generics.args.iter_mut().find_map(respan_type).unwrap_or(span);
        } else if can_respan(&last.ident) {
            last.ident.set_span(span);
        }
        Some(Self { path, span, bound_span })
    }
}

pub(super) fn lone_word(path: &ExprPath) -> Option<&Ident> {
    path.path.get_ident().filter(|_| path.qself.is_none())
}

/// If the argument is a type that is written out, gives it a span of the macro's, and returns that.
fn respan_type(argument: &mut GenericArgument) -> Option<Span> {
    let GenericArgument::Type(ty) = argument else { return None };
    let mut tokens: Vec<_> = ty.to_token_stream().into_iter().collect();
    let span = at(match tokens.last()? {
        TokenTree::Ident(word) if word == "_" || !can_respan(word) => return None,
        TokenTree::Ident(word) => word.span(),
        _ => ty.span(),
    });
    tokens.last_mut()?.set_span(span);
    *ty = Type::Verbatim(tokens.into_iter().collect());
    Some(span)
}

/// A span also tells the edition: `gen` is a keyword in the macro's, but may be a name in the user's. And an
/// editor finds the user's words by their spans.
fn can_respan(word: &Ident) -> bool {
    word != "gen" && !is_in_editor()
}
