//! Finds where a body spawns its `next` as a task or a thread.
//!
//! Rustc explains a spawned `Next` in terms of a hidden type, and suggests invalid code. A macro sees
//! no types, and a scoped spawn may borrow `next`. So only the spawns that are known by name to need
//! a `'static` task are found: `tokio::spawn(..)`, `Handle::current().spawn(..)`, or `set.spawn(..)`
//! after `let mut set = JoinSet::new()`.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::quote;

use super::next_call::is_never_declared_anew;
use crate::syntax::tokens::{is_punct, parenthesized};

const MODULES: &[&str] = &["tokio", "task", "thread"];

/// Types whose methods spawn only `'static` tasks. A common name counts only with a second word, since a
/// program may have a `Handle` of its own whose `spawn` borrows.
const SPAWNERS: &[&[&str]] = &[
    &["Handle", "current"],
    &["JoinSet"],
    &["LocalSet"],
    &["TaskTracker"],
    &["runtime", "Handle"],
    &["runtime", "Runtime"],
    &["thread", "Builder"],
];

pub(super) struct Spawn {
    /// The `next` inside the task.
    pub(super) next: TokenTree,
    pub(super) needs_send: bool,
}

/// Whether the body has a name that starts with `spawn`.
pub(super) fn is_mentioned(body: TokenStream) -> bool {
    let is_spawn = |token: &TokenTree| matches!(token, TokenTree::Ident(name) if name.to_string().starts_with("spawn"));
    sequences(body).iter().flatten().any(is_spawn)
}

pub(super) fn find(sig: &syn::Signature, body: &TokenStream, next: &Ident) -> Vec<Spawn> {
    if !is_never_declared_anew(body, next) {
        return Vec::new();
    }
    let inputs = &sig.inputs;
    let function = sequences(quote!((#inputs) #body));
    let starts = function.iter().flat_map(|tokens| (1..=tokens.len()).map(|end| &tokens[..end]));
    let spawn_at_end = |tokens: &[TokenTree]| {
        let [before @ .., name, arguments] = tokens else { return None };
        let needs_send = is_word(name, &["spawn", "spawn_blocking"]);
        let is_static = (needs_send || is_word(name, &["spawn_local"]))
            && match before {
                [receiver @ .., dot] if is_punct(dot, '.') => is_spawner(receiver, &function),
                [.., module, _, colon] => is_punct(colon, ':') && is_word(module, MODULES),
                _ => false,
            };
        let task = parenthesized(arguments).filter(|_| is_static)?;
        Some(Spawn { next: held_by(task, next, sig.asyncness.is_some())?, needs_send })
    };
    starts.filter_map(spawn_at_end).collect()
}

/// Whether `tokens` end in an expression that names a spawner, or in a variable that `function`
/// declares only as one.
fn is_spawner(tokens: &[TokenTree], function: &[Vec<TokenTree>]) -> bool {
    let is_in_chain = |token: &TokenTree| match token {
        TokenTree::Punct(mark) => ".:?".contains(mark.as_char()),
        TokenTree::Group(group) => group.delimiter() == Delimiter::Parenthesis,
        _ => true,
    };
    let receiver = tokens.rsplit(|token| !is_in_chain(token)).next().unwrap_or_default();
    let variable = match receiver {
        [.., dot, _] if is_punct(dot, '.') => return false,
        [.., TokenTree::Ident(variable)] => variable.to_string(),
        _ => return names_spawner(receiver),
    };
    let mut mentions = function
        .iter()
        .flat_map(|tokens| (0..tokens.len()).map(|at| &tokens[at..]))
        .filter(|rest| is_word(&rest[0], &[&variable]))
        .filter(|rest| !rest.get(1).is_some_and(|after| is_punct(after, '.')))
        .peekable();
    let declares_spawner = |rest: &[TokenTree]| {
        let mut parts = rest.split(|token| ",;|".chars().any(|mark| is_punct(token, mark)));
        rest.get(1).is_some_and(|after| is_punct(after, ':') || is_punct(after, '='))
            && parts.next().is_some_and(names_spawner)
    };
    mentions.peek().is_some() && mentions.all(declares_spawner)
}

/// A type with a lifetime argument does not count, since that is how a scope is spelt.
fn names_spawner(tokens: &[TokenTree]) -> bool {
    let words: Vec<_> =
        tokens.iter().filter(|token| !is_punct(token, ':')).map(ToString::to_string).collect();
    let has = |name: &&[&str]| words.windows(name.len()).any(|run| run == *name);
    SPAWNERS.iter().any(has) && !has(&["<", "'"].as_slice())
}

/// The `next` that the argument of a spawn is sure to hold.
fn held_by(task: TokenStream, next: &Ident, is_async: bool) -> Option<TokenTree> {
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
