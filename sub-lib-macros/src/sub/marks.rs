//! The attributes within a `sub!`: `#[invoke]` or `#[schema]` before the closure, and those of its parameters.

use darling::FromMeta;
use darling::util::Flag;
use quote::quote;
use syn::parse::ParseStream;
use syn::{Attribute, Expr, ExprClosure, Pat, Token};

use crate::shared::with_data::{ArgOptions, DataAccess, is_ours};
use crate::syntax::errors::Errors;
use crate::syntax::options::Options;
use crate::syntax::signature::Signature;
use crate::syntax::tokens::split_attributes;

#[derive(Default, FromMeta)]
struct SubOptions {
    invoke: Flag,
    schema: Flag,
}

/// Reads the doc comments and the options that stand next, in any order.
pub(super) fn parse(input: ParseStream) -> syn::Result<(Vec<Attribute>, DataAccess)> {
    let (mut docs, mut options, mut errors) = (Vec::new(), Options::default(), Errors::default());
    while input.peek(Token![#]) {
        let (mark, list) = (input.parse::<Token![#]>()?, input.parse::<proc_macro2::TokenTree>()?);
        match split_attributes(quote!(#mark #list)).0.pop() {
            Some(doc) if doc.path().is_ident("doc") => docs.push(doc),
            _ => options
                .append(syn::parse::Parser::parse2(Options::parse_outer, quote!(#mark #list))?),
        }
    }
    let written: SubOptions = options.read(&["invoke", "schema"], &mut errors);
    errors
        .finish_with(DataAccess::read(&written.invoke, &written.schema))
        .map(|access| (docs, access))
}

/// Moves the `#[arg]`s and doc comments of a closure's parameters into `signature`. Names that data
/// will need go along.
pub(super) fn move_to_signature(
    code: &mut Expr,
    signature: &mut Signature,
    access: DataAccess,
) -> syn::Result<()> {
    let Some(closure) = closure_in(code) else { return Ok(()) };
    let (own, mut errors) = (Signature::of_closure(&signature.fit(closure))?, Errors::default());
    for (param, own) in signature.params.iter_mut().zip(own.params) {
        if access != DataAccess::Closed || own.attrs.iter().any(is_ours) {
            // With `invoke`, `Parameters` reports a faulty one.
            if access == DataAccess::Closed {
                errors.keep(ArgOptions::read(&own.attrs));
            }
            (param.attrs, param.pat) = (own.attrs, param.pat.take().or(own.pat));
        }
    }
    for input in &mut closure.inputs {
        if let Pat::Type(typed) = input {
            typed.attrs.retain(|attr| !is_ours(attr));
        } else if let (attrs, bare) = split_attributes(&input)
            && attrs.iter().any(is_ours)
        {
            let others = attrs.iter().filter(|attr| !is_ours(attr));
            *input = Pat::Verbatim(quote!(#(#others)* #bare));
        }
    }
    errors.finish_with(Ok(()))
}

fn closure_in(code: &mut Expr) -> Option<&mut ExprClosure> {
    match code {
        Expr::Closure(closure) => Some(closure),
        Expr::Cast(syn::ExprCast { expr, .. })
        | Expr::Group(syn::ExprGroup { expr, .. })
        | Expr::Paren(syn::ExprParen { expr, .. }) => closure_in(expr),
        _ => None,
    }
}
