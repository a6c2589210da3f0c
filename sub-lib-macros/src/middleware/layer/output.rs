//! What `#[layer]` writes: a type that holds the settings, a function that makes it, and its impls.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Attribute;
use syn::ext::IdentExt;

use super::Layer;
use super::generics::{Generic, Generics};
use crate::middleware::contract::{Contract, Header};
use crate::middleware::glue;
use crate::syntax::at;

/// These describe the function that users call. Other attributes go with the body.
pub(super) const OUTWARD: [&str; 3] = ["doc", "deprecated", "must_use"];
const LINTS: [&str; 5] = ["allow", "expect", "warn", "deny", "forbid"];

impl Layer {
    pub(super) fn output(&self) -> TokenStream {
        let (vis, name, stored) = (&self.head.vis, self.type_name(), self.stored_generics());
        let consts = stored.only(|param| matches!(param, Generic::Const(..))).declarations();
        let (constructor, body) = (self.constructor(&stored), self.body());
        let (step, declared) = (self.step_impl(&stored), self.declared_impls(&stored));
        let erase = self.erase_impls(&stored);
        quote! {
            #constructor

            #[doc(hidden)]
            #[derive(::core::clone::Clone, ::core::fmt::Debug)]
            #vis struct #name<Settings, #consts> {
                settings: Settings,
            }

            const _: () = {
                struct __Body;
                impl __Body { #body }
                #step
                #declared
                #erase
            };
        }
    }

    // The function's own name would clash with a module or a crate, such as `log`.
    fn type_name(&self) -> Ident {
        let name = &self.head.sig.ident;
        format_ident!("__layer_{}", name.unraw(), span = at(name.span()))
    }

    fn self_type(&self, stored: &Generics) -> TokenStream {
        let (name, markers) = (self.type_name(), stored.params.iter().filter_map(Generic::marker));
        let consts = stored.params.iter().filter(|param| matches!(param, Generic::Const(..)));
        let types = self.settings.iter().map(|setting| &setting.stored);
        quote!(#name<(#(#types,)* ::core::marker::PhantomData<fn() -> (#(#markers,)*)>,), #(#consts,)*>)
    }

    pub(super) fn header(&self, generics: &Generics, stored: &Generics) -> Header {
        Header {
            params: generics.declarations(),
            self_type: self.self_type(stored),
            predicates: generics.clause(),
        }
    }

    /// The generics that are fixed when the layer is made. The others may differ from call to call,
    /// which lets a `T` stand for a `&str` of any lifetime.
    fn stored_generics(&self) -> Generics {
        let settings = self.settings.iter().map(|setting| &setting.stored);
        let settings = quote!(#(#settings,)*);
        let is_setting = |subject| {
            self.generics.params.iter().any(|param| param.is_in(&settings) && param.is_in(subject))
        };
        let bounds = self.generics.predicates.iter().filter(|each| is_setting(&each.subject));
        let bounds = quote!(#(#bounds)*);
        let (call, passed_on) =
            (self.call.call_types(), self.passed_on.as_ref().map(Contract::call_types));
        self.generics.only(|param| match param {
            Generic::Lifetime(_) => {
                param.is_in(&settings) || (param.is_in(&bounds) && !param.is_in(&call))
            }
            // The type of an endpoint closure could not tell these.
            Generic::Const(..) if param.is_in(&passed_on) => true,
            _ if param.is_in(&passed_on) && !param.is_fixed_by(&passed_on) => true,
            _ => param.is_in(&settings) || param.is_in(&bounds) || !param.is_fixed_by(&call),
        })
    }

    fn constructor(&self, stored: &Generics) -> TokenStream {
        let (vis, name, type_name) = (&self.head.vis, &self.head.sig.ident, self.type_name());
        let attrs =
            self.head.attrs.iter().filter(|attr| is_any(attr, &OUTWARD) || is_any(attr, &LINTS));
        let attrs = attrs.map(without_expectation);
        let Header { params, self_type, predicates } = self.header(stored, stored);
        let (root, glue) =
            (self.krate.root(Span::call_site()), glue(&self.krate, Span::call_site()));
        let names: Vec<_> = self.settings.iter().map(|setting| &setting.name).collect();
        let types = self.settings.iter().map(|setting| &setting.stored);
        // With the user's `fn`, the lints of a written function apply, such as `missing_docs`.
        let keyword = self.head.sig.fn_token;
        quote! {
            #(#attrs)*
            #[inline]
            #vis #keyword #name<#params>(#(#names: #types),*) -> #root::Middleware<#self_type>
            where
                #predicates
            {
                #glue::single(#type_name { settings: (#(#names,)* ::core::marker::PhantomData,) })
            }
        }
    }

    fn declared_impls(&self, stored: &Generics) -> TokenStream {
        let glue = glue(&self.krate, Span::call_site());
        let Header { params, self_type, predicates } = self.header(stored, stored);
        let name = self.head.sig.ident.unraw().to_string();
        let source = if self.passed_on.is_some() { quote!(Self) } else { quote!(__Before) };
        let expects = self.passed_on.is_some().then(|| {
            let (inner, kept) = (self.inner(), stored.declarations());
            let generics =
                self.generics.only(|param| param.is_in(&kept) || param.is_in(inner.call_types()));
            let inferred = generics.types().filter_map(Generic::marker);
            inner.expects_impl(&self.header(&generics, stored), &quote!((#(#inferred,)*)))
        });
        quote! {
            impl<#params> #glue::Declared for #self_type where #predicates {
                const NAME: &'static ::core::primitive::str = #name;
                type Source<__Before> = #source;
            }
            #expects
        }
    }

    fn erase_impls(&self, stored: &Generics) -> TokenStream {
        let call = self.call.rebound();
        let bound = &self.call.signature.lifetimes;
        let mut generics = self
            .generics
            .only(|param| !matches!(param, Generic::Lifetime(name) if bound.contains(name)));
        for param in generics.params.clone() {
            if !matches!(param, Generic::Const(..)) {
                generics.bound(param, [quote!('static)]);
            }
        }
        call.erase_impls(&self.header(&generics, stored))
    }
}

pub(super) fn is_any(attr: &Attribute, names: &[&str]) -> bool {
    names.iter().any(|name| attr.path().is_ident(name))
}

/// The function is now two, and only one of them can meet an `#[expect]`.
pub(super) fn without_expectation(attr: &Attribute) -> TokenStream {
    match attr.meta.require_list() {
        Ok(syn::MetaList { path, tokens, .. }) if path.is_ident("expect") => {
            quote!(#[allow(#tokens)])
        }
        _ => attr.to_token_stream(),
    }
}
