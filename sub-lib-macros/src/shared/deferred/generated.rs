//! Turns the closure or function that a generator ends in into a `Sub`.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, ExprClosure, Pat, ReturnType, Token};

use crate::shared::make;
use crate::syntax::crate_path::CratePath;
use crate::syntax::lifetimes;
use crate::syntax::signature::Signature;
use crate::syntax::spans::{at, local, shown_at};

/// Like [`make::sub`], but with no description: users only see this sub under the deferred sub's
/// name.
pub(crate) fn sub(krate: &CratePath, signature: &Signature, code: &TokenStream) -> TokenStream {
    let private = krate.private(Span::call_site());
    make::sub(krate, signature, &quote!(#private::sub::About::at_caller()), code)
}

/// A `Sub` of a value whose kind the macro cannot see: a function, a closure or a `Sub`.
pub(crate) fn sub_of_value(krate: &CratePath, signature: &Signature, value: &Expr) -> TokenStream {
    let span = at(value.span());
    let (private, made) = (krate.private(span), shown_at(local("made"), span));
    let wrapped = sub(krate, signature, &make::from_function(krate, signature, &made));
    quote_spanned!(span=> #private::defer::into_sub(#value, |#made| #wrapped))
}

/// Code for [`sub`] from a closure, whose types are inferred from the signature.
pub(crate) fn of_closure(
    krate: &CratePath,
    signature: &Signature,
    closure: &ExprClosure,
) -> TokenStream {
    if closure.asyncness.is_some() {
        return make::from_closure(krate, signature, &typed(signature, closure));
    }
    let mut closure = closure.clone();
    if signature.is_async && matches!(closure.output, ReturnType::Default) {
        let (span, future) = (at(closure.body.span()), &closure.body);
        let private = krate.private(span);
        *closure.body = Expr::Verbatim(quote_spanned!(span=> #private::Box::pin(#future)));
    }
    make::from_closure(krate, &Signature { is_async: false, ..signature.clone() }, &closure)
}

/// Writes the signature's types into an async closure, which cannot infer them from a `dyn Fn`.
pub(crate) fn typed(signature: &Signature, closure: &ExprClosure) -> ExprClosure {
    let mut closure = closure.clone();
    let output = signature.output_type();
    // For a result that borrows, `make::bounded_if_result_borrows` gives the types in a bound
    // instead.
    if lifetimes::borrows(&output) {
        return closure;
    }
    // The counts differ if some of the closure's parameters are under a `#[cfg]` that is not
    // decided yet.
    let is_aligned = closure.inputs.len() == signature.params.len();
    for (input, param) in closure.inputs.iter_mut().zip(&signature.params) {
        if is_aligned && !matches!(input, Pat::Type(_)) {
            let ty = signature.erase_lifetimes(&param.ty);
            *input = Pat::Verbatim(quote!(#input: #ty));
        }
    }
    if matches!(closure.output, ReturnType::Default) {
        let (span, body) = (at(closure.body.span()), &closure.body);
        closure.output = ReturnType::Type(Token![->](span), Box::new(output));
        if !matches!(&**body, Expr::Block(block) if block.label.is_none()) {
            *closure.body = Expr::Verbatim(quote_spanned!(span=> { #body }));
        }
    }
    closure
}
