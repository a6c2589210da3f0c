//! `middleware!`.
//!
//! The output declares a `__Shape`, whose impls spell out the signature's lifetimes. It then admits each
//! layer in a statement of its own, so that an error points at the layer that does not fit.
//! `sub-lib/src/middleware/fused/check.rs` walks through an example.
//!
//! [`parse`] reads the list into a [`Stack`], [`outline`] makes the generic signature for the
//! impls, and [`mod@expand`] writes the output. An item with an endpoint becomes a function, and
//! one without becomes a layer.

mod expand;
mod outline;
mod parse;

use proc_macro2::TokenStream;
use syn::Expr;

use super::explicit::ExplicitSignature;
use crate::syntax::crate_path::CratePath;
use crate::syntax::form;
use crate::syntax::form::Form;
use crate::syntax::tokens::is_punct;

const EXAMPLE: &str = "fn(i32) -> i32 = first(), second(1) => endpoint";

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    form::expand(input, EXAMPLE, |invocation| {
        let stack = match (Stack::parse(&invocation), &invocation.form) {
            (Err(error), Form::Item(head)) if !has_arrow(&invocation.body) => {
                return Ok(super::layer::stand_in(head, error));
            }
            (stack, _) => stack?,
        };
        match invocation.form {
            Form::Value { signature, .. } => Ok(stack.value(&signature)),
            Form::Item(head) if stack.endpoint.is_some() => Ok(stack.function(*head)),
            Form::Item(head) => stack.layer(*head),
        }
    })
}

struct Stack {
    krate: CratePath,
    explicit: ExplicitSignature,
    layers: Vec<Expr>,
    endpoint: Option<Expr>,
}

/// Whether a faulty item was meant to have an endpoint, and so to be a function and not a layer.
fn has_arrow(body: &TokenStream) -> bool {
    let tokens: Vec<_> = body.clone().into_iter().collect();
    tokens.windows(2).any(|pair| matches!(pair, [a, b] if is_punct(a, '=') && is_punct(b, '>')))
}
