//! Finds two uses of `next` that rustc would explain in terms of hidden types: `next(..)` in place of
//! `next.call(..)`, and a borrowed `next` in a spawned task.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use crate::syntax::errors::error;
use crate::syntax::tokens::{find_word, parenthesized};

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
    body.into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions_spawn(group.stream()),
        TokenTree::Ident(name) => name.to_string().starts_with("spawn"),
        _ => false,
    })
}

/// The `next` in a call such as `tokio::spawn(next.call(..))` or `thread::spawn(move || ..)`, which
/// is sure to need one that is `Send + 'static`. A scoped spawn is a method, and so is not found.
pub(super) fn find_spawned(body: &TokenStream, next: &Ident, is_async: bool) -> Option<TokenTree> {
    if !mentions_spawn(body.clone()) {
        return None;
    }
    find_calls(body.clone(), next, &mut Vec::new())?;
    let (next, mut tasks) = (next.to_string(), Vec::new());
    find_tasks(body.clone(), &mut tasks);
    tasks.into_iter().find_map(|task| {
        let words: Vec<_> = task.clone().into_iter().map(|token| token.to_string()).collect();
        let holds_next = match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ref words if words.contains(&"await") => false,
            ["async" | "move" | "|", ..] => true,
            [first, ".", "call" | "run", _]
            | [first, ".", "call" | "run", _, ".", "instrument", _] => is_async && first == next,
            _ => false,
        };
        // In `other.next()` the word is a method, so it must be followed by a call of its own.
        let text = task.to_string().replace(char::is_whitespace, "");
        let is_called =
            ["call", "run"].iter().any(|name| text.contains(&format!("{next}.{name}(")));
        find_word(task, &next)
            .filter(|_| holds_next && is_called && !text.contains(&format!(".{next}")))
    })
}

/// Gathers the argument of each `spawn` of tokio or the standard library.
fn find_tasks(tokens: TokenStream, tasks: &mut Vec<TokenStream>) {
    let tokens: Vec<_> = tokens.into_iter().collect();
    for (index, token) in tokens.iter().enumerate() {
        if let [.., TokenTree::Ident(module), _, _, TokenTree::Ident(function)] = &tokens[..index]
            && ["tokio", "task", "thread"].iter().any(|name| module == name)
            && (function == "spawn" || function == "spawn_blocking")
            && tokens[index - 2].to_string() == ":"
        {
            tasks.extend(parenthesized(token));
        }
        if let TokenTree::Group(group) = token {
            find_tasks(group.stream(), tasks);
        }
    }
}
