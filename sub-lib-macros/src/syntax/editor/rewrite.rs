//! Replaces runs of tokens, at any depth.

use proc_macro2::{TokenStream, TokenTree};

use crate::syntax::tokens::map_group;

/// Gets the tokens from some position to the end of their group. To replace the first few, it gives
/// their number, which is at least one, and what stands for them.
pub(super) type Rule<'a> = &'a dyn Fn(&[TokenTree]) -> Option<(usize, TokenStream)>;

/// Applies `rule` at each position, and inside each group that it does not replace.
pub(super) fn rewrite(tokens: TokenStream, rule: Rule) -> TokenStream {
    changed(tokens.clone(), rule).unwrap_or(tokens)
}

/// Gives `None` if nothing changes, so that an untouched group keeps the spans of its delimiters.
fn changed(tokens: TokenStream, rule: Rule) -> Option<TokenStream> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let (mut output, mut is_changed) = (Vec::new(), false);
    let mut rest = tokens.as_slice();
    while let [first, ..] = rest {
        let inside = || Some((1, map_group(first, |inside| changed(inside, rule))?.into()));
        let replacement = rule(rest).or_else(inside);
        is_changed |= replacement.is_some();
        let (length, new) = replacement.unwrap_or_else(|| (1, first.clone().into()));
        output.extend(new);
        rest = &rest[length..];
    }
    is_changed.then(|| output.into_iter().collect())
}
