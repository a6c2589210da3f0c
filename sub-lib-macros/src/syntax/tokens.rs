//! Small tools for inspecting tokens and syntax nodes.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Expr, ExprClosure, Type};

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

pub(crate) fn is_self(expr: &Expr) -> bool {
    matches!(ungroup_expr(expr), Expr::Path(path) if path.path.is_ident("self"))
}

/// The attributes that a node starts with, and the rest of it.
pub(crate) fn split_attributes(node: impl quote::ToTokens) -> (Vec<Attribute>, TokenStream) {
    split_attributes_of(node.into_token_stream())
}

/// This is not generic, so that it is compiled once.
fn split_attributes_of(tokens: TokenStream) -> (Vec<Attribute>, TokenStream) {
    // Most nodes have no attributes. This shortcut saves syn from copying all their tokens.
    if let Some(TokenTree::Ident(_) | TokenTree::Literal(_)) = tokens.clone().into_iter().next() {
        return (Vec::new(), tokens);
    }
    let split = |input: ParseStream| Ok((Attribute::parse_outer(input)?, input.parse()?));
    match split.parse2(tokens.clone()) {
        Ok((attrs, rest)) if !attrs.is_empty() => (attrs, rest),
        _ => (Vec::new(), tokens),
    }
}

/// The first use of an identifier or keyword, however deeply it is nested.
pub(crate) fn find_word(tokens: TokenStream, word: &str) -> Option<TokenTree> {
    find_ident(tokens, &|ident| ident == word)
}

/// Whether the tokens hold `name` at any depth, with or without `r#`.
pub(crate) fn has_name(tokens: TokenStream, name: &Ident) -> bool {
    let name = name.unraw();
    find_ident(tokens, &|ident| ident.unraw() == name).is_some()
}

fn find_ident(tokens: TokenStream, is_wanted: &dyn Fn(&Ident) -> bool) -> Option<TokenTree> {
    tokens.into_iter().find_map(|token| match &token {
        TokenTree::Group(group) => find_ident(group.stream(), is_wanted),
        TokenTree::Ident(ident) if is_wanted(ident) => Some(token),
        _ => None,
    })
}

/// What the token holds, if it is a pair of parentheses.
pub(crate) fn parenthesized(token: &TokenTree) -> Option<TokenStream> {
    match token {
        TokenTree::Group(list) if list.delimiter() == Delimiter::Parenthesis => Some(list.stream()),
        _ => None,
    }
}

/// The same brackets around what `map` makes of their contents. Gives `None` if the token is no
/// group, or if `map` does.
pub(crate) fn map_group(
    token: &TokenTree,
    map: impl FnOnce(TokenStream) -> Option<TokenStream>,
) -> Option<TokenTree> {
    let TokenTree::Group(group) = token else { return None };
    let mut rebuilt = Group::new(group.delimiter(), map(group.stream())?);
    rebuilt.set_span(group.span());
    Some(rebuilt.into())
}

pub(crate) fn split_at_commas(list: &TokenStream) -> Vec<TokenStream> {
    let tokens: Vec<_> = list.clone().into_iter().collect();
    let parts = tokens.split(|token| is_punct(token, ',')).filter(|part| !part.is_empty());
    parts.map(|part| part.iter().cloned().collect()).collect()
}

pub(crate) fn is_punct(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

/// The type `_`.
pub(crate) fn inferred_type() -> Type {
    Type::Infer(syn::TypeInfer { attrs: Vec::new(), underscore_token: Default::default() })
}

/// The closure that `expr` is, looking through parentheses and invisible groups.
pub(crate) fn as_closure(expr: &Expr) -> Option<&ExprClosure> {
    match ungroup_expr(expr) {
        Expr::Closure(closure) => Some(closure),
        Expr::Paren(inner) => as_closure(&inner.expr),
        _ => None,
    }
}

/// The closure's parameters with the bars around them, for an error to underline.
pub(crate) fn closure_parameters(closure: &ExprClosure) -> TokenStream {
    let ExprClosure { inputs_begin, inputs, inputs_end, .. } = closure;
    quote!(#inputs_begin #inputs #inputs_end)
}

pub(crate) fn is_named_any(attr: &Attribute, names: &[&str]) -> bool {
    names.iter().any(|name| attr.path().is_ident(name))
}

/// Whether the attribute's path ends in `name`, as that of `#[sub_lib::install]` ends in `install`.
pub(crate) fn has_last_name(attr: &Attribute, name: &str) -> bool {
    attr.path().segments.last().is_some_and(|last| last.ident == name)
}
