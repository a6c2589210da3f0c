//! Closures as stages.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, ExprClosure, Pat};

use super::running_value::{lent_if, tupled};
use crate::syntax::crate_path::CratePath;
use crate::syntax::errors::error;
use crate::syntax::signature::{Passing, Signature};
use crate::syntax::spans::at;
use crate::syntax::tokens::{as_closure, closure_parameters, split_attributes};

/// If the first stage is a closure, takes out the parameters that are off in the chain's signature.
pub(super) fn fit_closure(stage: &mut Expr, signature: &Signature) {
    match stage {
        Expr::Closure(closure) => *closure = signature.fit(closure),
        Expr::Await(syn::ExprAwait { base: inner, .. })
        | Expr::Try(syn::ExprTry { expr: inner, .. })
        | Expr::Group(syn::ExprGroup { expr: inner, .. })
        | Expr::Paren(syn::ExprParen { expr: inner, .. }) => fit_closure(inner, signature),
        _ => {}
    }
}

pub(super) fn check_closure(closure: &ExprClosure, values: usize) -> syn::Result<()> {
    let message = match (closure.inputs.len(), values) {
        (0, 1) => {
            "a stage gets the running value; write `|value|`, or `|_|` to ignore it".to_owned()
        }
        (params, _) if params == values || values == 1 || params == 1 && values > 0 => {
            return Ok(());
        }
        (params, _) => format!(
            "the first stage gets all the chain's arguments, so this closure needs {values} parameters, not {params}"
        ),
    };
    Err(error(closure_parameters(closure), message))
}

/// The closure of a `(closure)(_)`.
pub(super) fn called_closure(expr: &Expr) -> Option<ExprClosure> {
    let Expr::Call(call) = expr else { return None };
    let takes_value = call.args.len() == 1 && matches!(call.args.first(), Some(Expr::Infer(_)));
    as_closure(&call.func).filter(|_| takes_value).cloned()
}

/// Calls a closure through the runtime's `apply(value, closure)`. Called directly, the closure
/// could neither infer its parameters' types nor return a borrow. Several parameters become one
/// tuple.
pub(super) fn call_closure(
    krate: &CratePath,
    mut closure: ExprClosure,
    values: &[TokenStream],
    lends: bool,
) -> Expr {
    let span = at(closure.span());
    let inputs: Vec<Pat> = std::mem::take(&mut closure.inputs).into_iter().collect();
    let (patterns, types): (Vec<_>, Vec<_>) = inputs
        .iter()
        .map(|input| match input {
            Pat::Type(typed) => (typed.pat.to_token_stream(), typed.ty.to_token_stream()),
            input => (split_attributes(input).1, quote_spanned!(span=> _)),
        })
        .unzip();
    let values = values.iter().enumerate().map(|(index, value)| match inputs.get(index) {
        Some(Pat::Type(typed))
            if lends && matches!(Passing::of(&typed.ty), Passing::Exclusive(_)) =>
        {
            quote_spanned!(span=> &mut #value)
        }
        _ => lent_if(lends, value),
    });
    let (ty, value) = (tupled(types, span), tupled(values.collect(), span));
    let attrs = inputs.iter().flat_map(|input| split_attributes(input).0);
    let pattern = tupled(patterns, span);
    closure.inputs.push(Pat::Verbatim(quote!(#(#attrs)* #pattern)));
    // The closure runs at once. With `move`, it would take its captures away from the chain's later
    // calls.
    closure.capture = None;
    let private = krate.private(span);
    Expr::Verbatim(quote_spanned!(span=> #private::chain::apply::<#ty, _>(#value, #closure)))
}
