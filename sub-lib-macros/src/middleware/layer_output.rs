//! What `#[layer]` writes: a type that holds the settings, a function that makes it, and its impls.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Attribute, FnArg, Index, Type};

use super::contract::{Contract, Header};
use super::generics::{Generic, Generics};
use super::glue;
use super::layer::{Access, Layer, Setting};
use crate::syntax::{at, lifetimes, local};

/// These describe the function that users call. Other attributes go with the body.
const OUTWARD: [&str; 3] = ["doc", "deprecated", "must_use"];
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

    fn header(&self, generics: &Generics, stored: &Generics) -> Header {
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

    fn inner(&self) -> Contract {
        self.passed_on.as_ref().unwrap_or(&self.call).rebound()
    }

    /// The user's function, generic over what follows it.
    fn body(&self) -> TokenStream {
        let (sig, body, inner) = (&self.head.sig, &self.body, self.inner());
        let attrs =
            self.head.attrs.iter().filter(|attr| !is_any(attr, &OUTWARD)).map(without_expectation);
        let inline = (!self.head.attrs.iter().any(|attr| is_any(attr, &["inline"])))
            .then(|| quote!(#[inline]));
        let own = &self.own_generics;
        let mut generics = self.with_thread_bounds().only(|param| param.is_in(quote!(#(#own,)*)));
        // The settings would leave it open which argument an elided result borrows from.
        let mut types = Vec::new();
        let mut output = sig.output.to_token_stream();
        if matches!(&sig.output, syn::ReturnType::Type(_, ty) if lifetimes::any(ty, |slot| slot.name.is_none()))
        {
            self.declare_call_lifetimes(&mut generics);
            types = self.call.types();
            let named = self.call.output();
            output = quote!(-> #named);
        }
        let (next, marker) = (&self.next, inner.call_marker());
        let inputs =
            sig.inputs.iter().enumerate().map(|(index, input)| match (input, types.get(index)) {
                (FnArg::Typed(syn::PatType { attrs, pat, .. }), Some(ty)) => {
                    quote!(#(#attrs)* #pat: #ty)
                }
                (FnArg::Typed(syn::PatType { attrs, pat, .. }), _)
                    if index == self.call.types().len() =>
                {
                    quote!(#(#attrs)* #pat: #next<#marker, __Next>)
                }
                _ => input.to_token_stream(),
            });
        let (asyncness, name, params, predicates) =
            (sig.asyncness, &sig.ident, generics.declarations(), generics.clause());
        let (glue, bound) = (glue(&self.krate, Span::call_site()), inner.handler_bound());
        let send = asyncness.map(|_| quote!(::core::marker::Send+));
        quote! {
            #(#attrs)*
            #inline
            #asyncness fn #name<#params __Next>(#(#inputs),*) #output
            where
                #predicates
                __Next: #glue::Inner + #send #bound,
            #body
        }
    }

    fn declare_call_lifetimes(&self, generics: &mut Generics) {
        for lifetime in &self.call.signature.lifetimes {
            let lifetime = Generic::Lifetime(lifetime.clone());
            if !lifetime.is_in(generics.declarations()) {
                generics.params.push(lifetime);
            }
        }
    }

    /// The generics, with the bounds that make an async layer's future `Send`.
    fn with_thread_bounds(&self) -> Generics {
        let mut generics = self.generics.clone();
        if !self.call.signature.is_async {
            return generics;
        }
        let is_shared = |ty: &&Type| {
            lifetimes::borrows(ty)
                && !matches!(ty, Type::Reference(to) if to.mutability.is_some() && !lifetimes::borrows(&to.elem))
        };
        let output = self.call.output();
        let passed_on = self.passed_on.iter().flat_map(Contract::types);
        let shared =
            self.call.types().into_iter().chain([&output]).chain(passed_on).filter(is_shared);
        let settings = self.settings.iter().flat_map(|setting| match &setting.access {
            Access::Borrowed(referent) => vec![&setting.stored, referent],
            _ => vec![&setting.stored],
        });
        let shared = quote!(#(#shared,)* #(#settings,)*);
        for name in self.generics.types() {
            let sync = name.is_in(&shared).then(|| quote!(::core::marker::Sync));
            generics.bound(name, [quote!(::core::marker::Send)].into_iter().chain(sync));
        }
        generics
    }

    fn step_impl(&self, stored: &Generics) -> TokenStream {
        let (glue, private) =
            (glue(&self.krate, Span::call_site()), self.krate.private(Span::call_site()));
        let mut generics = self.with_thread_bounds();
        self.declare_call_lifetimes(&mut generics);
        for setting in &self.settings {
            if matches!(setting.access, Access::Cloned)
                && self.generics.types().any(|name| name.is_in(&setting.stored))
            {
                generics.bound(&setting.stored, [quote!(::core::clone::Clone)]);
            }
        }
        let Header { params, self_type, predicates } = self.header(&generics, stored);
        let (name, inner) = (&self.head.sig.ident, self.inner());
        let (call_types, types, output) =
            (self.call.call_types(), self.call.types(), self.call.output());
        let (binder, inner_types) = (inner.binder(), inner.call_types());
        let (arguments, rest, ending) =
            (self.call.signature.argument_names(), local("rest"), local("ending"));
        let settings = self
            .settings
            .iter()
            .enumerate()
            .map(|(index, setting)| self.setting_for_call(index, setting));
        let settings = quote!(#(#settings),*);
        let explicit =
            self.own_generics.iter().filter(|param| !matches!(param, Generic::Lifetime(_)));
        let function = quote!(__Body::#name::<#(#explicit,)* _>);
        let inputs = quote! {
            &'__stack self,
            #rest: &'__stack #glue::Link<__Layer, __Rest>,
            #ending: &'__stack #glue::Ending<__End>,
            (#(#arguments,)*): (#(#types,)*)
        };
        let label = quote!(#private::trace::Kind::Layer, <Self as #glue::Declared>::NAME);
        let (step, threads, run) = if self.call.signature.is_async {
            // The extra lifetime defers this bound, so only the future reports an argument that is not `Send`.
            let (lifetimes, passed) = (&inner.signature.lifetimes, inner.types());
            let threads = quote! {
                Self: ::core::marker::Sync,
                __Rest: ::core::marker::Sync,
                __End: ::core::marker::Sync,
                for<'__deferred, #(#lifetimes),*> (#(#passed,)*): ::core::marker::Send,
            };
            // An error about a future that is not `Send` points here.
            let span = at(name.span());
            let result = quote_spanned!(span=> impl ::core::future::Future<Output = #output> + ::core::marker::Send);
            let future = quote_spanned!(span=> #function(#(#arguments,)* #glue::async_next::<__Depth, _, _, _>(#rest, #ending), #settings));
            let run = quote_spanned!(span=> fn run<'__stack, __Depth: #glue::Depth>(#inputs) -> #result {
                #private::trace::instrument(#label, #future)
            });
            (quote!(AsyncStep), threads, run)
        } else {
            let entered = local("entered");
            let run = quote!(fn run<'__stack>(#inputs) -> #output {
                let #entered = #private::trace::enter(#label);
                #function(#(#arguments,)* #glue::sync_next(#rest, #ending), #settings)
            });
            (quote!(Step), quote!(), run)
        };
        quote! {
            impl<#params __Layer, __Rest, __End> #glue::#step<#call_types, #glue::Link<__Layer, __Rest>, __End>
                for #self_type
            where
                #predicates
                #threads
                #glue::Link<__Layer, __Rest>: #glue::Layers,
                __Layer: #binder #glue::#step<#inner_types, __Rest, __End>,
            {
                #[inline]
                #run
            }
        }
    }

    fn setting_for_call(&self, index: usize, setting: &Setting) -> TokenStream {
        let (index, span, stored) = (Index::from(index), at(setting.span), &setting.stored);
        let kept = quote!(&self.settings.#index);
        match &setting.access {
            Access::Cloned => {
                let glue = glue(&self.krate, span);
                quote_spanned!(span=> <#stored as #glue::Setting>::copy_of(#kept))
            }
            Access::Lent => kept,
            Access::Borrowed(referent) => {
                quote!(<#stored as ::core::borrow::Borrow<#referent>>::borrow(#kept))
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

fn is_any(attr: &Attribute, names: &[&str]) -> bool {
    names.iter().any(|name| attr.path().is_ident(name))
}

/// The function is now two, and only one of them can meet an `#[expect]`.
fn without_expectation(attr: &Attribute) -> TokenStream {
    match attr.meta.require_list() {
        Ok(syn::MetaList { path, tokens, .. }) if path.is_ident("expect") => {
            quote!(#[allow(#tokens)])
        }
        _ => attr.to_token_stream(),
    }
}
