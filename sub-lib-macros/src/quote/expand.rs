//! Writes a quoted sub as a deferred one, whose generator evaluates the captures.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Expr, ExprClosure, LitStr, Pat};

use super::QuoteOptions;
use super::body::QuotedBody;
use super::captures::{Capture, Captures};
use super::twin::Twin;
use crate::shared::deferred::expand::{DeferredSub, Generator, label_variable};
use crate::shared::deferred::generated;
use crate::shared::make;
use crate::syntax::crate_path::CratePath;
use crate::syntax::form::Invocation;
use crate::syntax::signature::{Param, Signature};
use crate::syntax::spans::{at, local};

pub(super) fn quoted(
    invocation: &Invocation,
    options: &QuoteOptions,
    package: Option<LitStr>,
    body: &QuotedBody,
) -> syn::Result<TokenStream> {
    let (krate, captures) = (&invocation.krate, &body.captures);
    let (signature, defers) = (invocation.form.signature(), !options.no_defer);
    let compiled = body_over_captures(krate, &signature, body)?;
    let twin = Twin::of(&invocation.form, captures);
    let (setup, evaluate, compiled) = match &twin {
        Some(twin) => (twin.methods(krate, &signature, &compiled), TokenStream::new(), twin.code()),
        None => {
            let (setup, evaluate) = evaluation(krate, captures, defers);
            (setup, evaluate, compiled)
        }
    };
    let sub = generated::sub(krate, &signature, &shareable(krate, &signature, body, compiled));
    let generator = Generator {
        is_async: defers && signature.is_async && captures.may_await(),
        is_try: defers && captures.may_fail(),
        span: body.span,
        block: quote_spanned!(at(body.span)=> { #evaluate ::core::result::Result::Ok(#sub) }),
    };
    let names = captures.all().iter().map(|capture| capture.name.unraw().to_string());
    let deferred = DeferredSub {
        package,
        captures: Some(names.collect()),
        setup,
        installs: !options.no_install,
        defers,
        ..DeferredSub::new(invocation, body.text.clone(), generator)
    };
    let mut output = deferred.expand();
    output.extend(twin.map(|twin| twin.declaration()));
    Ok(output)
}

/// Gives the statements that run where the macro stands, and those that declare the captures in the
/// generator.
///
/// Moved variables, and all captures under `no_defer`, are evaluated early and wait in a `Moved`.
/// The generator takes them out last, so that they survive for another try if a later capture
/// fails.
fn evaluation(krate: &CratePath, captures: &Captures, defers: bool) -> (TokenStream, TokenStream) {
    let (early, late): (Vec<&Capture>, Vec<&Capture>) =
        captures.all().iter().partition(|capture| !defers || capture.value.is_none());
    let evaluate = late.iter().map(|capture| capture.declare(&capture.pattern()));
    if early.is_empty() {
        return (TokenStream::new(), evaluate.collect());
    }
    let (private, moved) = (krate.private(Span::call_site()), local("moved"));
    let names: Vec<_> = early.iter().map(|capture| &capture.name).collect();
    let declare = early.iter().map(|capture| capture.declare(&capture.name));
    let setup = quote! {
        let mut #moved = #private::quote::Moved::new({ #(#declare)* (#(#names,)*) });
    };
    let show = (!late.is_empty()).then(|| {
        quote! {
            let (#(#names,)*) = #moved.peek();
            #(let #names = #private::quote::moved_variable(#names).show(); let _ = &#names;)*
        }
    });
    let patterns = early.iter().map(|capture| capture.pattern());
    (setup, quote!(#show #(#evaluate)* let (#(#patterns,)*) = #moved.take();))
}

/// The body as a closure over the captures: an `Fn`, but an `FnMut` if it is sync and keeps state.
fn body_over_captures(
    krate: &CratePath,
    signature: &Signature,
    body: &QuotedBody,
) -> syn::Result<TokenStream> {
    let closure = closure(signature, body)?;
    if !(signature.is_async && body.captures.keep_state()) {
        return Ok(generated::of_closure(krate, signature, &closure));
    }
    let state = make::bounded_if_result_borrows(
        signature,
        &generated::typed(signature, &closure),
        &quote!(AsyncFnMut),
    );
    let turn = local("turn");
    Ok(make::closure_over(
        krate,
        signature,
        &in_turns(krate, body, &quote!(_), &state),
        |gate, arguments| {
            quote! {
                let mut #turn = #gate.turn().await;
                #gate.holding(#turn.value()(#(#arguments),*)).await
            }
        },
    ))
}

/// Makes an `Fn` of the closure from [`body_over_captures`]. An `FnMut` goes behind a gate at which
/// calls take turns.
fn shareable(
    krate: &CratePath,
    signature: &Signature,
    body: &QuotedBody,
    compiled: TokenStream,
) -> TokenStream {
    if signature.is_async || !body.captures.keep_state() {
        return compiled;
    }
    let (bound, state) = (signature.bound(krate, &quote!(FnMut)), local("state"));
    let gate = in_turns(krate, body, &quote!(dyn ::core::marker::Send + #bound), &compiled);
    make::closure_over(
        krate,
        signature,
        &gate,
        |gate, arguments| quote!(#gate.in_turn(move |#state| #state(#(#arguments),*))),
    )
}

fn in_turns(
    krate: &CratePath,
    body: &QuotedBody,
    ty: &TokenStream,
    closure: &TokenStream,
) -> TokenStream {
    let (private, label) = (krate.private(body.span), label_variable());
    quote_spanned!(at(body.span)=> #private::quote::in_turns::<#ty>(&#label, #private::Box::new(#closure)))
}

fn closure(signature: &Signature, body: &QuotedBody) -> syn::Result<ExprClosure> {
    let (captures, statements) = (body.captures.all(), &body.code);
    // The borrow checker names captured variables only if the closure has the user's own span. A
    // closure without captures gets the macro's span, or Clippy might call it redundant.
    let span = if captures.is_empty() { at(body.span) } else { body.span };
    let asyncness = signature.is_async.then(|| quote_spanned!(span=> async));
    let mut closure: ExprClosure = syn::parse2(quote_spanned!(span=> #asyncness move || {}))?;
    let input = |param @ Param { pat, .. }: &Param| {
        let lints = param.lints();
        Pat::Verbatim(quote!(#lints #pat))
    };
    closure.inputs = signature.params.iter().map(input).collect();
    // Mentioning each capture makes the closure own all of them whole, and not just the fields that
    // the body uses.
    let names = captures.iter().map(|capture| &capture.name);
    let take_whole = quote!(#(let _ = &#names;)*);
    *closure.body = Expr::Verbatim(quote_spanned!(span=> { #take_whole #statements }));
    Ok(closure)
}
