//! Finds two uses of `next` that rustc would explain in terms of hidden types: `next(..)` in place of
//! `next.call(..)`, and a borrowed `next` in a spawned task.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use crate::syntax::errors::error;
use crate::syntax::tokens::{is_punct, parenthesized};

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
/// declared anew.
fn find_calls(tokens: TokenStream, next: &Ident, calls: &mut Vec<Ident>) -> Option<()> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    for (index, token) in tokens.iter().enumerate() {
        let before = index.checked_sub(1).and_then(|index| tokens.get(index));
        match (before, token, tokens.get(index + 1)) {
            (_, TokenTree::Group(group), _) => find_calls(group.stream(), next, calls)?,
            (_, TokenTree::Ident(name), after) if name == next => match (before, after) {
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
            },
            _ => {}
        }
    }
    Some(())
}

/// Whether the body has a name that starts with `spawn`.
pub(super) fn mentions_spawn(body: TokenStream) -> bool {
    let is_spawn = |token: &TokenTree| matches!(token, TokenTree::Ident(name) if name.to_string().starts_with("spawn"));
    sequences(body).iter().flatten().any(is_spawn)
}

/// The `next` in a call such as `tokio::spawn(next.call(..))` or `thread::spawn(move || ..)`, which
/// is sure to need one that is `Send + 'static`. A scoped spawn is a method, and so is not found.
pub(super) fn find_spawned(body: &TokenStream, next: &Ident, is_async: bool) -> Option<TokenTree> {
    find_calls(body.clone(), next, &mut Vec::new())?;
    let all = sequences(body.clone());
    let mut tasks = all.iter().flat_map(|tokens| tokens.windows(5)).filter_map(|call| {
        let is_spawn = is_word(&call[0], &["tokio", "task", "thread"])
            && is_punct(&call[2], ':')
            && is_word(&call[3], &["spawn", "spawn_blocking"]);
        parenthesized(&call[4]).filter(|_| is_spawn)
    });
    tasks.find_map(|task| {
        let tokens: Vec<_> = task.clone().into_iter().collect();
        match &tokens[..] {
            // What is spawned is made from the answer, and may not hold `next` at all.
            _ if tokens.iter().any(|token| is_word(token, &["await"])) => None,
            [first, ..] if is_word(first, &["async", "move"]) || is_punct(first, '|') => {
                sequences(task).iter().find_map(|tokens| call_in(tokens, next))
            }
            [_, _, _, _] if is_async => call_in(&tokens, next),
            [_, _, _, _, _, method, _] if is_async && is_word(method, &["instrument"]) => {
                call_in(&tokens, next)
            }
            _ => None,
        }
    })
}

/// The `next` of a `next.call` or `next.run` among `tokens`. In `other.next.call` it is a field.
fn call_in(tokens: &[TokenTree], next: &Ident) -> Option<TokenTree> {
    tokens.windows(3).enumerate().find_map(|(at, call)| {
        let is_call = matches!(&call[0], TokenTree::Ident(name) if name == next)
            && is_word(&call[2], &["call", "run"])
            && !tokens[..at].last().is_some_and(|before| is_punct(before, '.'));
        is_call.then(|| call[0].clone())
    })
}

fn is_word(token: &TokenTree, words: &[&str]) -> bool {
    matches!(token, TokenTree::Ident(name) if words.iter().any(|word| name == word))
}

/// The tokens themselves, and what each group among them holds, however deeply it is nested.
fn sequences(tokens: TokenStream) -> Vec<Vec<TokenTree>> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let mut all = Vec::new();
    for token in &tokens {
        if let TokenTree::Group(group) = token {
            all.extend(sequences(group.stream()));
        }
    }
    all.push(tokens);
    all
}
