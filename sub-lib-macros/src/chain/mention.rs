//! Gives a stage's path such spans that an unmet bound of its function is reported once, where that can be done.
//!
//! rustc reports the bound at each span where it meets the function's type, and lending passes that type
//! around. So all those places need the very span that rustc picks for the path. A stable macro cannot join
//! spans. But a user's path whose last token is the macro's has just the span of that token.

use proc_macro2::{Ident, Span};
use syn::{ExprPath, PathArguments, parse_quote_spanned};

use crate::syntax::editor::notes::is_in_editor;
use crate::syntax::spans::at;

/// A path that means the same, and the macro's span at the function's name, which the path now has too.
pub(super) fn with_one_span(written: &ExprPath) -> Option<(ExprPath, Span)> {
    let mut path = written.clone();
    let last = path.path.segments.last_mut()?;
    let span = at(last.ident.span());
    if lone_word(written).is_some() {
        // With the macro's span, the word would not see the user's variables. So it ends in `::<>`.
        last.arguments = PathArguments::AngleBracketed(parse_quote_spanned!(span=> ::<>));
    } else if !is_in_editor() && !needs_its_edition(written) {
        match &mut last.arguments {
            PathArguments::AngleBracketed(generics) => generics.gt_token.spans = [span],
            _ => last.ident.set_span(span),
        }
    }
    Some((path, span))
}

/// A span also tells the edition. In an older one `gen` is a name, and the `Any` of `Any::is` may be a trait.
fn needs_its_edition(path: &ExprPath) -> bool {
    let mut names = path.path.segments.iter().rev().map(|segment| segment.ident.to_string());
    names.next().is_some_and(|name| name == "gen")
        || names
            .next()
            .is_some_and(|owner| owner != "Self" && owner.starts_with(char::is_uppercase))
}

pub(super) fn lone_word(path: &ExprPath) -> Option<&Ident> {
    path.path.get_ident().filter(|_| path.qself.is_none())
}
