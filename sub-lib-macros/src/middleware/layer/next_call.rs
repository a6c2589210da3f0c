//! Finds `next(..)` in place of `next.call(..)`, which rustc would explain in terms of hidden types.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;

use crate::syntax::errors::error;
use crate::syntax::tokens::{has_name, is_punct};

/// Refuses `next(..)`, unless the body may have given that name another meaning.
pub(super) fn check_next_is_not_called(body: &TokenStream, next: &Ident) -> syn::Result<()> {
    let mut calls = Vec::new();
    match (find_calls(body.clone(), next, &mut calls), calls.first()) {
        (Some(()), Some(call)) => {
            Err(error(call, format!("`{next}` is not a function; write `{next}.call(..)`")))
        }
        _ => Ok(()),
    }
}

/// Gathers each `next(..)` in `calls`. Gives `None` if the name also stands where it might be
/// declared anew, or in a macro's input, where it may mean anything.
fn find_calls(tokens: TokenStream, next: &Ident, calls: &mut Vec<Ident>) -> Option<()> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    for (index, token) in tokens.iter().enumerate() {
        let before = index.checked_sub(1).and_then(|index| tokens.get(index));
        match (before, token, tokens.get(index + 1)) {
            (_, TokenTree::Group(group), _) if precedes_macro_input(&tokens[..index]) => {
                (!has_name(group.stream(), next)).then_some(())?;
            }
            (_, TokenTree::Group(group), _) => find_calls(group.stream(), next, calls)?,
            (_, TokenTree::Ident(name), after) if name.unraw() == next.unraw() => {
                match (before, after) {
                    (Some(TokenTree::Ident(keyword)), _) if keyword == "fn" => return None,
                    (Some(TokenTree::Punct(owner)), Some(TokenTree::Group(_)))
                        if matches!(owner.as_char(), '.' | ':') => {}
                    (_, Some(TokenTree::Punct(dot))) if dot.as_char() == '.' => {}
                    (_, Some(TokenTree::Group(arguments)))
                        if arguments.delimiter() == Delimiter::Parenthesis =>
                    {
                        calls.push(name.clone());
                    }
                    _ => return None,
                }
            }
            _ => {}
        }
    }
    Some(())
}

/// Whether `tokens` end as `name!`, `macro_rules! name` or an attribute's `#` does.
fn precedes_macro_input(tokens: &[TokenTree]) -> bool {
    match tokens {
        [.., word, bang, TokenTree::Ident(_)] if is_punct(bang, '!') => {
            word.to_string() == "macro_rules"
        }
        [.., mark] => is_punct(mark, '!') || is_punct(mark, '#'),
        [] => false,
    }
}
