//! The hidden type through which `inlinify!` rebinds a quoted item's captures.
//!
//! It has the item's name, so a `use` of the item brings it along. Its method `code` holds the only copy
//! of the body, whose names therefore mean the same wherever it is inlined.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Type;

use super::captures::Captures;
use crate::shared::deferred::expand::{label_variable, written_static};
use crate::syntax::crate_path::CratePath;
use crate::syntax::form::Form;
use crate::syntax::lifetimes;
use crate::syntax::signature::Signature;
use crate::syntax::spans::{at, local};
use crate::syntax::tokens::find_word;

pub(super) struct Twin<'a> {
    vis: TokenStream,
    captures: &'a Captures,
    name: TokenStream,
    fields: Vec<TokenStream>,
    types: Vec<Type>,
}

impl<'a> Twin<'a> {
    /// Only an item has a twin, and only if each capture has a written type and a value without `?`
    /// or `.await`.
    pub(super) fn of(form: &'a Form, captures: &'a Captures) -> Option<Self> {
        let Form::Item(head) = form else {
            return None;
        };
        if captures.all().is_empty() || captures.may_await() || captures.may_fail() {
            return None;
        }
        let types = captures.all().iter().map(|capture| {
            let ty = lifetimes::fill_elided(capture.ty.as_ref()?, &lifetimes::named("'static"));
            find_word(ty.to_token_stream(), "_").is_none().then_some(ty)
        });
        Some(Self {
            vis: unlinted(&head.vis),
            captures,
            name: unlinted(&head.sig.ident),
            fields: captures.all().iter().map(|capture| unlinted(&capture.name)).collect(),
            types: types.collect::<Option<_>>()?,
        })
    }

    /// The struct. Each field is `Some` if `inlinify!` gives that capture another value.
    pub(super) fn declaration(&self) -> TokenStream {
        let Self { vis, name, fields, types, .. } = self;
        quote! {
            #[doc(hidden)]
            #vis struct #name {
                #(#vis #fields: ::core::option::Option<#types>,)*
            }
        }
    }

    /// The twin's impls. They go inside the function, so that its lint attributes cover the body.
    pub(super) fn methods(
        &self,
        krate: &CratePath,
        signature: &Signature,
        compiled: &TokenStream,
    ) -> TokenStream {
        let Self { vis, captures, name, fields, types, .. } = self;
        let private = krate.private(Span::call_site());
        let is_mutable = captures.keep_state() && !signature.is_async;
        let bound = signature.bound(krate, &if is_mutable { quote!(FnMut) } else { quote!(Fn) });
        let (given, label, written) = (local("given"), label_variable(), written_static());
        let patterns = captures.all().iter().map(|capture| capture.pattern());
        let values = captures.all().iter().map(|capture| &capture.value);
        let declare_label = (captures.keep_state() && signature.is_async)
            .then(|| quote!(let #label = #written.label();));
        quote! {
            #[allow(non_local_definitions)]
            impl #name {
                #[inline]
                #vis fn unbound() -> Self {
                    Self { #(#fields: ::core::option::Option::None,)* }
                }

                #[inline]
                #vis fn code<__F>(self, _: __F) -> impl #bound {
                    #(let #patterns: #types = match self.#fields {
                        ::core::option::Option::Some(#given) => #given,
                        ::core::option::Option::None => #values,
                    };)*
                    #declare_label
                    #compiled
                }
            }

            #[allow(non_local_definitions)]
            impl #private::quote::Twin for #name {
                type Fields = Self;

                #[inline]
                fn fields() -> Self {
                    Self::unbound()
                }
            }
        }
    }

    /// The closure over the item's own captures.
    pub(super) fn code(&self) -> TokenStream {
        let name = &self.name;
        quote!(#name::unbound().code(()))
    }
}

/// The same tokens, but as the macro's own, so that lints about the type stay quiet.
fn unlinted(tokens: impl ToTokens) -> TokenStream {
    let disown = |mut token: TokenTree| {
        token.set_span(at(token.span()));
        token
    };
    tokens.into_token_stream().into_iter().map(disown).collect()
}
