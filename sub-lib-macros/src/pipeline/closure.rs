//! Pipes that are closures. Rust infers a closure's parameter types only from a bound, so a closure
//! cannot simply be called or stored as a function can.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, ExprClosure, ReturnType, Stmt};

use crate::syntax::crate_path::CratePath;
use crate::syntax::spans::{at, local, shown_at};
use crate::syntax::tokens::split_attributes;

/// The closure that `code` is, or that a block ends in.
pub(super) fn find(code: &Expr) -> Option<ExprClosure> {
    find_mut(&mut code.clone()).cloned()
}

pub(super) fn find_mut(code: &mut Expr) -> Option<&mut ExprClosure> {
    match code {
        Expr::Closure(closure) => Some(closure),
        Expr::Group(group) => find_mut(&mut group.expr),
        Expr::Paren(paren) => find_mut(&mut paren.expr),
        Expr::Block(block) if block.label.is_none() => match block.block.stmts.last_mut()? {
            Stmt::Expr(last, None) => find_mut(last),
            _ => None,
        },
        _ => None,
    }
}

/// `code` with `new` in place of the closure that [`find`] gives.
pub(super) fn replace(code: &Expr, new: TokenStream) -> TokenStream {
    match code {
        Expr::Group(group) => replace(&group.expr, new),
        Expr::Paren(paren) => replace(&paren.expr, new),
        Expr::Block(block) => match block.block.stmts.split_last() {
            Some((Stmt::Expr(last, None), first)) => {
                let last = replace(last, new);
                quote_spanned!(at(block.span())=> { #(#first)* #last })
            }
            _ => code.to_token_stream(),
        },
        _ => new,
    }
}

/// Writes the closure's body in place of a call with `arguments`. Its parameters become `let`s,
/// which infer their types from the arguments.
pub(super) fn call(
    krate: &CratePath,
    closure: &ExprClosure,
    arguments: &[TokenStream],
) -> TokenStream {
    let span = at(closure.span());
    let (private, body, output) = (krate.private(span), &closure.body, &closure.output);
    let (mut held, mut bound) = (TokenStream::new(), TokenStream::new());
    // All arguments are evaluated before any parameter is bound, since a parameter may have the
    // name of a later argument.
    for (index, (value, pattern)) in arguments.iter().zip(&closure.inputs).enumerate() {
        let name = local(&format!("lent{index}"));
        held.extend(quote!(let #name = #value;));
        let (attrs, pattern) = split_attributes(pattern);
        let name = shown_at(name, pattern.span());
        bound.extend(quote_spanned!(at(pattern.span())=> #(#attrs)* let #pattern = #name;));
    }
    if closure.asyncness.is_none() {
        return quote_spanned!(span=> #private::pipeline::body(|| #output { #held #bound #body }));
    }
    let output = match output {
        ReturnType::Type(_, output) => output.to_token_stream(),
        ReturnType::Default => quote!(_),
    };
    quote_spanned!(span=> #private::pipeline::async_body::<#output, _>(async { #held #bound #body }))
}
