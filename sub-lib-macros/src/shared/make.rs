//! Writes the expression that builds a `Sub`.
//!
//! [`sub`] writes the expression itself. The other functions prepare its `code` argument.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{ExprClosure, Token};

use crate::syntax::crate_path::CratePath;
use crate::syntax::lifetimes;
use crate::syntax::signature::Signature;
use crate::syntax::spans::{at, local, shown_at};

/// Builds a `Sub` from `code`, which must implement the signature's `dyn Fn` type. For an async
/// signature it must therefore return a boxed future. A closure infers its types from the
/// signature.
pub(crate) fn sub(
    krate: &CratePath,
    signature: &Signature,
    about: &TokenStream,
    code: &TokenStream,
) -> TokenStream {
    let private = krate.private(Span::call_site());
    let (dyn_type, arguments, shared) =
        (signature.dyn_type(krate), signature.argument_names(), local("code"));
    let span = at(syn::spanned::Spanned::span(code));
    let here = krate.private(span);
    let code = quote_spanned!(span=> #here::Arc::new(#code));
    // The last argument lets the runtime turn the shared code into a `Box<dyn Fn>`, which needs a
    // closure with the right number of parameters.
    quote! {
        #private::sub::new::<#dyn_type>(
            #about,
            #code,
            |#shared| #private::Box::new(move |#(#arguments),*| #shared(#(#arguments),*)),
        )
    }
}

/// Code for [`sub`]: a closure that owns the value of `state`. `call` writes the closure's body,
/// given the variable that holds the state and the names of the arguments. If the signature is
/// async, that body may `.await`.
pub(crate) fn closure_over(
    krate: &CratePath,
    signature: &Signature,
    state: &TokenStream,
    call: impl FnOnce(&syn::Ident, &[syn::Ident]) -> TokenStream,
) -> TokenStream {
    let (held, arguments) = (local("held"), signature.argument_names());
    closure_with_body(krate, signature, state, &held, &call(&held, &arguments))
}

/// This is not generic, so that it is compiled once.
fn closure_with_body(
    krate: &CratePath,
    signature: &Signature,
    state: &TokenStream,
    held: &syn::Ident,
    result: &TokenStream,
) -> TokenStream {
    let arguments = signature.argument_names();
    let span = at(syn::spanned::Spanned::span(state));
    if !signature.is_async {
        return quote_spanned!(span=> { let #held = #state; move |#(#arguments),*| #result });
    }
    // The future cannot borrow from the closure, so the two share the state.
    let private = krate.private(span);
    quote_spanned!(span=> {
        let #held = #private::Arc::new(#state);
        move |#(#arguments),*| {
            let #held = ::core::clone::Clone::clone(&#held);
            #private::Box::pin(async move { #result })
        }
    })
}

/// Code for [`sub`] that calls `function`: a function, a closure or an async one of either.
pub(crate) fn from_function(
    krate: &CratePath,
    signature: &Signature,
    function: &TokenStream,
) -> TokenStream {
    let span = at(syn::spanned::Spanned::span(function));
    let wait = signature.is_async.then(|| quote_spanned!(span=> .await));
    closure_over(krate, signature, function, |held, arguments| {
        let held = shown_at(held, span);
        quote_spanned!(span=> #held(#(#arguments),*) #wait)
    })
}

/// Code for [`sub`] from the user's closure, which is made to capture by move.
pub(crate) fn from_closure(
    krate: &CratePath,
    signature: &Signature,
    closure: &ExprClosure,
) -> TokenStream {
    let mut closure = signature.fit(closure);
    closure.capture.get_or_insert(Token![move](closure.inputs_begin.span));
    // `for<..>` on a closure is not stable. The signature declares those lifetimes, so the closure
    // can infer them.
    if closure.lifetimes.take().is_some() {
        for input in &mut closure.inputs {
            if let syn::Pat::Type(typed) = input {
                *typed.ty = signature.erase_lifetimes(&typed.ty);
            }
        }
        if let syn::ReturnType::Type(_, ty) = &mut closure.output {
            **ty = signature.erase_lifetimes(ty);
        }
    }
    if !signature.is_async {
        return closure.into_token_stream();
    }
    from_function(
        krate,
        signature,
        &bounded_if_result_borrows(signature, &closure, &quote!(AsyncFn)),
    )
}

/// Applies [`bounded_by_signature`] only if the result borrows. An async closure cannot return a
/// borrow of its arguments unless a bound says so.
pub(crate) fn bounded_if_result_borrows(
    signature: &Signature,
    closure: &ExprClosure,
    kind: &TokenStream,
) -> TokenStream {
    if !signature.output.as_ref().is_some_and(lifetimes::borrows) {
        return closure.to_token_stream();
    }
    bounded_by_signature(signature, &closure.to_token_stream(), kind)
}

/// Passes an async closure through an identity function whose bound gives it the signature's types
/// and lifetimes. `kind` is `AsyncFn` or `AsyncFnMut`.
pub(crate) fn bounded_by_signature(
    signature: &Signature,
    closure: &TokenStream,
    kind: &TokenStream,
) -> TokenStream {
    let (named, _) = signature.with_one_borrow();
    let (declared, output) = (&named.lifetimes, named.output_type());
    let types = named.params.iter().map(|param| &param.ty);
    quote!({
        fn __lending<__F>(closure: __F) -> __F
        where
            __F: for<#(#declared),*> ::core::ops::#kind(#(#types),*) -> #output,
        {
            closure
        }
        __lending(#closure)
    })
}
