//! `middleware!`.
//!
//! ```text
//! middleware!(fn(i32) -> i32 = add(1), times(10) => |n| n)
//!
//! struct __Shape<Signature>(Signature);
//! impl<T0, T1, H: Handler<(T0,), T1>> Feeds<H> for __Shape<fn(T0) -> T1> {}
//! let signed = Signed::<.., fn(i32) -> i32, _>::of(__Shape);
//! let position = signed.start();
//! let (position, layer0) = position.admit(list_of(add(1)));
//! let (position, layer1) = position.admit(list_of(times(10)));
//! stack(&signed, origin, signed.join(EndedList::new(/* layer0, layer1 */, position.closure(|n| n))))
//! ```
//!
//! `__Shape` carries the impls that spell out the signature's lifetimes. Each layer is admitted in
//! a statement of its own, so that an error points at the layer that does not fit.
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
