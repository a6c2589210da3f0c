//! Makes unfinished code look like Rust to syn, without losing a token.
//!
//! | Written | Syn reads | |
//! |---|---|---|
//! | `user.` | `user.__sub_lib_gap` | a *gap* stands for a word that is not typed yet |
//! | `if user.age` | `__sub_lib_unread! { if user.age }` | a macro call may hold any tokens |
//!
//! [`remove`] undoes both in the output. The editor then recovers as it does in plain Rust.

use proc_macro2::{Delimiter, Ident, Literal, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::rewrite::rewrite;

const PREFIX: &str = "__sub_lib_";
const GAP: &str = "__sub_lib_gap";
const UNREAD: &str = "__sub_lib_unread";

pub(super) fn gap() -> TokenTree {
    Ident::new(GAP, Span::call_site()).into()
}

/// The tokens as something that parses as an expression and as a statement.
pub(super) fn unread(tokens: &[TokenTree]) -> TokenStream {
    let name = Ident::new(UNREAD, Span::call_site());
    quote!(#name! { #(#tokens)* })
}

/// Puts a gap after each operator that lacks its operand.
pub(super) fn fill_gaps(tokens: TokenStream) -> TokenStream {
    rewrite(tokens, &|tokens| {
        let operator = operator_at(tokens);
        let (marks, rest) = tokens.split_at(operator.len());
        let gap = lacks_operand(&operator, rest).then(gap);
        // A pair is always taken whole, or the second dot of `..` would seem to lack a field.
        (gap.is_some() || marks.len() > 1).then(|| (marks.len(), quote!(#(#marks)* #gap)))
    })
}

/// The operator that the tokens start with, or an empty string.
fn operator_at(tokens: &[TokenTree]) -> String {
    let [TokenTree::Punct(first), rest @ ..] = tokens else {
        return String::new();
    };
    if let (Spacing::Joint, [TokenTree::Punct(second), ..]) = (first.spacing(), rest) {
        let pair = format!("{first}{second}");
        if ["..", "::", "->", "=>"].contains(&pair.as_str()) {
            return pair;
        }
    }
    first.to_string()
}

fn lacks_operand(operator: &str, rest: &[TokenTree]) -> bool {
    let next = operator_at(rest);
    let is_at_end = rest.is_empty() || [",", ";", "=>"].contains(&next.as_str());
    match (operator, rest.first()) {
        ("." | "::", Some(TokenTree::Ident(word))) => {
            let is_keyword = syn::parse2::<Ident>(word.to_token_stream()).is_err();
            is_keyword && word != "await" && word != "super"
        }
        (".", next) => !next.is_some_and(|next| match next {
            TokenTree::Group(group) => group.delimiter() == Delimiter::None,
            next => matches!(next, TokenTree::Literal(_)),
        }),
        ("::", _) => !matches!(rest, [TokenTree::Group(_), ..]) && next != "<" && next != "*",
        ("->", Some(TokenTree::Group(body))) => body.delimiter() == Delimiter::Brace,
        ("->" | ":", _) => is_at_end || next == "=",
        ("=" | "=>" | "&", _) => is_at_end && next != "=>",
        _ => false,
    }
}

pub(super) fn remove(tokens: TokenStream) -> TokenStream {
    rewrite(tokens, &|tokens| match tokens {
        [TokenTree::Ident(word), ..] if word == GAP => Some((1, TokenStream::new())),
        [TokenTree::Ident(word), _, TokenTree::Group(code), ..] if word == UNREAD => {
            Some((3, remove(code.stream())))
        }
        // An error's message may quote the code.
        [TokenTree::Literal(literal), ..] if literal.to_string().contains(PREFIX) => {
            let mut text: Literal = literal
                .to_string()
                .replace(GAP, "")
                .replace(&format!("{UNREAD}!"), "")
                .parse()
                .ok()?;
            text.set_span(literal.span());
            Some((1, text.into_token_stream()))
        }
        _ => None,
    })
}
