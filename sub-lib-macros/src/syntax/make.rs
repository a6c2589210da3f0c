//! The tokens that make a `Sub`.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{ExprClosure, Token};

use super::{CratePath, Signature, at, lifetimes, local, stage};

/// What a macro knows about a sub: the fields of the runtime's `Origin`.
pub(crate) struct Origin {
    /// What follows the calling module's path in the sub's name.
    pub(crate) name: String,
    pub(crate) prototype: String,
    /// A `&'static str` expression.
    pub(crate) doc: TokenStream,
    /// The token whose place is the sub's location.
    pub(crate) span: Span,
    /// Constant expressions, each an `Option` of a reference.
    pub(crate) attachments: Vec<TokenStream>,
}

impl Origin {
    /// An anonymous sub, located at the macro call.
    pub(crate) fn anonymous(signature: &Signature) -> Self {
        Self {
            name: "__ANON__".to_owned(),
            prototype: signature.prototype(),
            doc: quote!(""),
            span: Span::call_site(),
            attachments: Vec::new(),
        }
    }

    /// A function item, located at its name.
    pub(crate) fn of_item(attrs: &[syn::Attribute], sig: &syn::Signature) -> Self {
        Self {
            name: syn::ext::IdentExt::unraw(&sig.ident).to_string(),
            doc: super::text::of_docs(attrs),
            span: sig.ident.span(),
            ..Self::anonymous(&Signature::of_item(sig))
        }
    }

    /// Lets the sub serve as a named stage, if it has the shape of one.
    pub(crate) fn with_stage(mut self, krate: &CratePath, signature: &Signature) -> Self {
        self.attachments.extend(stage::adapter(krate, signature));
        self
    }

    /// A constant expression of type `Origin`.
    pub(crate) fn constant(&self, krate: &CratePath) -> TokenStream {
        let Self { prototype, doc, attachments, .. } = self;
        let private = krate.private(Span::call_site());
        let name = format!("::{}", self.name);
        let location = quote_spanned!(self.span=> ::core::panic::Location::caller());
        quote! {
            #private::sub::Origin {
                name: ::core::concat!(::core::module_path!(), #name),
                prototype: #prototype,
                doc: #doc,
                location: #location,
                attachments: &[#(#attachments),*],
            }
        }
    }

    /// An expression of type `About`.
    pub(crate) fn about(&self, krate: &CratePath) -> TokenStream {
        let (private, origin) = (krate.private(Span::call_site()), self.constant(krate));
        quote!(#private::sub::About::new(const { &#origin }))
    }
}

/// A `Sub` of `code`: an `Fn` of the signature's `dyn` type, so one that boxes its future if async.
/// A closure's types are inferred from the signature.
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
    quote! {
        #private::sub::new::<#dyn_type>(
            #about,
            #code,
            |#shared| #private::Box::new(move |#(#arguments),*| #shared(#(#arguments),*)),
        )
    }
}

/// A closure for [`sub`] that owns the value of `state`. `call` gets the variable that holds it and
/// the arguments, and writes the result; if the signature is async, it may `.await`.
pub(crate) fn closure_over(
    krate: &CratePath,
    signature: &Signature,
    state: &TokenStream,
    call: impl FnOnce(&syn::Ident, &[syn::Ident]) -> TokenStream,
) -> TokenStream {
    let (held, arguments) = (local("held"), signature.argument_names());
    let result = call(&held, &arguments);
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
pub(crate) fn calling(
    krate: &CratePath,
    signature: &Signature,
    function: &TokenStream,
) -> TokenStream {
    let span = at(syn::spanned::Spanned::span(function));
    let wait = signature.is_async.then(|| quote_spanned!(span=> .await));
    closure_over(krate, signature, function, |held, arguments| {
        let mut held = held.clone();
        held.set_span(span);
        quote_spanned!(span=> #held(#(#arguments),*) #wait)
    })
}

/// Code for [`sub`] from the user's closure, which is made to capture by move.
pub(crate) fn moving(
    krate: &CratePath,
    signature: &Signature,
    closure: &ExprClosure,
) -> TokenStream {
    let mut closure = signature.fit(closure);
    closure.capture.get_or_insert(Token![move](closure.inputs_begin.span));
    // The signature declares them; on a closure, `for<..>` is not stable.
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
    calling(krate, signature, &lending(signature, &closure, &quote!(AsyncFn)))
}

/// An async closure whose result may borrow from its arguments, which it does only where a bound says
/// so. `kind` is `AsyncFn` or `AsyncFnMut`.
pub(crate) fn lending(
    signature: &Signature,
    closure: &ExprClosure,
    kind: &TokenStream,
) -> TokenStream {
    if !signature.output.as_ref().is_some_and(lifetimes::borrows) {
        return closure.to_token_stream();
    }
    bounded(signature, &closure.to_token_stream(), kind)
}

/// An async closure that takes its types and lifetimes from `signature`.
pub(crate) fn bounded(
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
