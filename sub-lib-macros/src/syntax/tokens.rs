//! Small tools for tokens and spans.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Expr, Token, Type};

use super::Signature;

/// A span for generated tokens: errors point at `span`, but lints and hygiene treat them as the macro's.
pub(crate) fn at(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// The same tokens, with errors about them as a whole shown at `span`.
pub(crate) fn shown_at(tokens: &TokenStream, span: Span) -> TokenStream {
    let relocate = |mut token: TokenTree| {
        token.set_span(token.span().located_at(span));
        token
    };
    tokens.clone().into_iter().map(relocate).collect()
}

/// `&value` in the user's own span, which is where rustc then shows a bound that it does not meet.
/// Only for a generic parameter: where the borrow is coerced, clippy would blame the user for it.
pub(crate) fn borrow_as_written(value: impl quote::ToTokens) -> TokenStream {
    let value = value.into_token_stream();
    quote::quote_spanned!(syn::spanned::Spanned::span(&value)=> &(#value))
}

/// A variable that the user's code cannot see. The prefix keeps it apart from the user's constants
/// and unit structs, which hygiene does not hide.
pub(crate) fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// The type inside parentheses, and inside the invisible group that `macro_rules!` puts around a `$ty`.
pub(crate) fn ungroup_type(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => ungroup_type(&group.elem),
        Type::Paren(paren) => ungroup_type(&paren.elem),
        _ => ty,
    }
}

/// The expression inside the invisible group that `macro_rules!` puts around an `$expr`.
pub(crate) fn ungroup_expr(expr: &Expr) -> &Expr {
    match expr {
        Expr::Group(group) => ungroup_expr(&group.expr),
        _ => expr,
    }
}

/// The attributes that a node starts with, and the rest of it.
pub(crate) fn split_attributes(node: impl quote::ToTokens) -> (Vec<Attribute>, TokenStream) {
    let tokens = node.into_token_stream();
    // Most nodes have none, and syn would first copy all their tokens.
    if let Some(TokenTree::Ident(_) | TokenTree::Literal(_)) = tokens.clone().into_iter().next() {
        return (Vec::new(), tokens);
    }
    let split = |input: ParseStream| Ok((Attribute::parse_outer(input)?, input.parse()?));
    match split.parse2(tokens.clone()) {
        Ok((attrs, rest)) if !attrs.is_empty() => (attrs, rest),
        _ => (Vec::new(), tokens),
    }
}

/// Reads `expression` or `expression as fn(..)`. Rust's own cast cannot name an `async fn` type.
pub(crate) fn expression_and_signature(
    input: ParseStream,
) -> syn::Result<(Expr, Option<Signature>)> {
    let Some(length) = tokens_before_signature(&input.fork()) else {
        return Ok((input.parse()?, None));
    };
    let tokens = (0..length).map(|_| input.parse::<TokenTree>()).collect::<syn::Result<_>>()?;
    let expression = syn::parse2(tokens)?;
    input.parse::<Token![as]>()?;
    Ok((expression, Some(input.parse()?)))
}

fn tokens_before_signature(ahead: ParseStream) -> Option<usize> {
    let mut seen = Vec::new();
    let is_expression = |seen: &[TokenTree]| {
        syn::parse2::<Expr>(seen.iter().cloned().collect::<TokenStream>()).is_ok()
    };
    loop {
        let starts_signature = ahead.peek(Token![as])
            && (ahead.peek2(Token![fn]) || ahead.peek2(Token![async]) || ahead.peek2(Token![for]));
        if starts_signature {
            return is_expression(&seen).then_some(seen.len());
        }
        if ahead.peek(Token![,]) && is_expression(&seen) {
            return None;
        }
        seen.push(ahead.parse().ok()?);
    }
}

/// The first use of an identifier or keyword, however deeply it is nested.
pub(crate) fn find_word(tokens: TokenStream, word: &str) -> Option<TokenTree> {
    tokens.into_iter().find_map(|token| match &token {
        TokenTree::Group(group) => find_word(group.stream(), word),
        TokenTree::Ident(ident) if ident == word => Some(token),
        _ => None,
    })
}
