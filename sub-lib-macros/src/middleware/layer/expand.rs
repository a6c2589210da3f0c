//! What `#[layer]` writes: a type that holds the settings, a function that makes it, and its impls.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::Attribute;
use syn::ext::IdentExt;

use super::Layer;
use super::generics::{Generic, LayerGenerics};
use crate::middleware::explicit::{ExplicitSignature, ImplHeader};
use crate::middleware::glue;
use crate::syntax::signature::LINTS;
use crate::syntax::tokens::is_named_any;

/// These attributes describe the function that users call, so they go on the constructor and not on
/// the body.
pub(super) const CONSTRUCTOR_ATTRIBUTES: [&str; 3] = ["doc", "deprecated", "must_use"];

impl Layer {
    pub(super) fn expand(&self) -> TokenStream {
        let stored = self.stored_generics();
        let (constructor, holder, body) =
            (self.constructor(&stored), self.holder(&stored), self.body());
        let (step, declared) = (self.step_impl(&stored), self.declared_impls(&stored));
        let (erase, mention) = (self.erase_impls(&stored), self.next.mention(&self.krate));
        quote! {
            #constructor
            #holder

            const _: () = {
                struct __Body;
                impl __Body { #body }
                #step
                #declared
                #erase
                #mention
            };
        }
    }

    pub(super) fn header(&self, generics: &LayerGenerics, stored: &LayerGenerics) -> ImplHeader {
        ImplHeader {
            params: generics.declarations(),
            self_type: self.self_type(stored),
            predicates: generics.clause(),
        }
    }

    /// The generics that are fixed when the layer is made, and so belong to the holder's type. The
    /// others may differ from call to call, which lets a `T` stand for a `&str` of any lifetime.
    pub(super) fn stored_generics(&self) -> LayerGenerics {
        let settings = self.settings.iter().map(|setting| &setting.stored);
        let settings = quote!(#(#settings,)*);
        let is_setting = |subject| {
            self.generics.params.iter().any(|param| param.is_in(&settings) && param.is_in(subject))
        };
        let bounds = self.generics.predicates.iter().filter(|each| is_setting(&each.subject));
        let bounds = quote!(#(#bounds)*);
        let (call, passed_on) =
            (self.call.call_types(), self.passed_on.as_ref().map(ExplicitSignature::call_types));
        self.generics.only(|param| match param {
            Generic::Lifetime(_) => {
                param.is_in(&settings) || (param.is_in(&bounds) && !param.is_in(&call))
            }
            // These could not be inferred from the type of an endpoint closure.
            Generic::Const(..) if param.is_in(&passed_on) => true,
            _ if param.is_in(&passed_on) && !param.is_fixed_by(&passed_on) => true,
            _ => param.is_in(&settings) || param.is_in(&bounds) || !param.is_fixed_by(&call),
        })
    }

    /// The function that users call. It takes the settings, and gives a `Middleware` of this one
    /// layer.
    fn constructor(&self, stored: &LayerGenerics) -> TokenStream {
        let (vis, name) = (&self.head.vis, &self.head.sig.ident);
        let attrs = self.head.attrs.iter().filter(|attr| {
            is_named_any(attr, &CONSTRUCTOR_ATTRIBUTES) || is_named_any(attr, &LINTS)
        });
        let attrs = attrs.map(without_expectation);
        let ImplHeader { params, self_type, predicates } = self.header(stored, stored);
        let (root, glue) =
            (self.krate.root(Span::call_site()), glue(&self.krate, Span::call_site()));
        let names = self.settings.iter().map(|setting| &setting.name);
        let (holder, lenders) = (self.holder_value(), self.lender_bounds());
        // The type names the request, which may be less visible than the layer.
        let is_exposed =
            self.named_request(stored).is_some() && !matches!(vis, syn::Visibility::Inherited);
        let allow = is_exposed.then(|| quote!(#[allow(private_interfaces)]));
        let types = self.settings.iter().map(|setting| &setting.stored);
        // With the user's `fn`, the lints of a written function apply, such as `missing_docs`.
        let keyword = self.head.sig.fn_token;
        quote! {
            #(#attrs)*
            #allow
            #[inline]
            #vis #keyword #name<#params>(#(#names: #types),*) -> #root::Middleware<#self_type>
            where
                #predicates
                #lenders
            {
                #glue::single(#holder)
            }
        }
    }

    /// Tells the runtime the layer's name, whether it changes the signature, and its request type
    /// for tower. A layer that changes the signature also tells an endpoint closure which types to
    /// expect.
    fn declared_impls(&self, stored: &LayerGenerics) -> TokenStream {
        let glue = glue(&self.krate, Span::call_site());
        let ImplHeader { params, self_type, predicates } = self.header(stored, stored);
        let name = self.head.sig.ident.unraw().to_string();
        let source = if self.passed_on.is_some() { quote!(Self) } else { quote!(__Before) };
        let request = match (self.named_request(stored), &self.passed_on) {
            (Some(request), _) => quote!(#glue::NamedRequest<#request>),
            (None, Some(_)) => quote!(#glue::AnyRequest),
            (None, None) => quote!(__Inner),
        };
        let expects = self.passed_on.is_some().then(|| {
            let (inner, kept) = (self.next_signature(), stored.declarations());
            let generics =
                self.generics.only(|param| param.is_in(&kept) || param.is_in(inner.call_types()));
            let inferred = generics.types().filter_map(Generic::marker);
            inner.expects_impl(&self.header(&generics, stored), &quote!((#(#inferred,)*)))
        });
        let owns_next = self.next.is_owned.then(|| {
            quote!(
                const OWNS_NEXT: ::core::primitive::bool = true;
            )
        });
        let depth = self.next_depth();
        quote! {
            impl<#params> #glue::DeclaredLayer for #self_type where #predicates {
                const NAME: &'static ::core::primitive::str = #name;
                #owns_next
                type NextDepth<__Depth: #glue::Depth> = #depth;
                type Source<__Before> = #source;
                type Request<__Inner> = #request;
            }
            #expects
        }
    }

    /// Lets a `Middler` store this layer when it is registered alone. A `middleware!` has such impls
    /// of its own, on its `__Shape`.
    fn erase_impls(&self, stored: &LayerGenerics) -> TokenStream {
        let call = self.call.with_fresh_lifetimes();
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

/// Turns `#[expect]` into `#[allow]`. The attribute goes on both the constructor and the body, and
/// only one of them would raise the lint.
pub(super) fn without_expectation(attr: &Attribute) -> TokenStream {
    match attr.meta.require_list() {
        Ok(syn::MetaList { path, tokens, .. }) if path.is_ident("expect") => {
            quote!(#[allow(#tokens)])
        }
        _ => attr.to_token_stream(),
    }
}
