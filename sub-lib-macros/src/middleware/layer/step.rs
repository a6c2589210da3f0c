//! A layer's body, and the impl that runs it as one step of a list.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{FnArg, Type};

use super::Layer;
use super::expand::{CONSTRUCTOR_ATTRIBUTES, without_expectation};
use super::generics::{Generic, LayerGenerics};
use super::setting::Access;
use crate::middleware::explicit::{ExplicitSignature, ImplHeader};
use crate::middleware::glue;
use crate::syntax::lifetimes;
use crate::syntax::spans::{at, local};
use crate::syntax::tokens::is_named_any;

impl Layer {
    /// The signature with which the layer calls `next`.
    pub(super) fn next_signature(&self) -> ExplicitSignature {
        self.passed_on.as_ref().unwrap_or(&self.call).with_fresh_lifetimes()
    }

    /// The depth at which the layer calls `next`, if it runs at `__Depth`.
    pub(super) fn next_depth(&self) -> TokenStream {
        let glue = glue(&self.krate, Span::call_site());
        (0..self.extra_futures)
            .fold(quote!(__Depth), |depth, _| quote!(<#depth as #glue::Depth>::Deeper))
    }

    /// The user's function, with a type parameter for the rest of the stack, so that `next.call` is
    /// a direct call.
    pub(super) fn body(&self) -> TokenStream {
        let (sig, body, inner) = (&self.head.sig, &self.body, self.next_signature());
        let attrs = self
            .head
            .attrs
            .iter()
            .filter(|attr| !is_named_any(attr, &CONSTRUCTOR_ATTRIBUTES))
            .map(without_expectation);
        let inline = (!self.head.attrs.iter().any(|attr| is_named_any(attr, &["inline"])))
            .then(|| quote!(#[inline]));
        let own = &self.own_generics;
        let mut generics = self.with_thread_bounds().only(|param| param.is_in(quote!(#(#own,)*)));
        // An elided lifetime in the result is written out, because `next` and the settings could
        // make it ambiguous.
        let mut types = Vec::new();
        let mut output = sig.output.to_token_stream();
        if matches!(&sig.output, syn::ReturnType::Type(_, ty) if lifetimes::any(ty, |slot| slot.name.is_none()))
        {
            self.declare_call_lifetimes(&mut generics);
            types = self.call.types();
            let named = self.call.output();
            output = quote!(-> #named);
        }
        let (next, marker) = (self.next.ty(&self.krate), inner.call_marker());
        let rest = &self.next.rest;
        let inputs =
            sig.inputs.iter().enumerate().map(|(index, input)| match (input, types.get(index)) {
                (FnArg::Typed(syn::PatType { attrs, pat, .. }), Some(ty)) => {
                    quote!(#(#attrs)* #pat: #ty)
                }
                (FnArg::Typed(syn::PatType { attrs, pat, .. }), _)
                    if index == self.call.types().len() =>
                {
                    quote!(#(#attrs)* #pat: #next<#marker, #rest>)
                }
                _ => input.to_token_stream(),
            });
        let (mut asyncness, name, params, predicates) =
            (sig.asyncness, &sig.ident, generics.declarations(), generics.clause());
        if self.returns_future {
            let answer = self.call.output();
            (asyncness, output) = (None, quote!(-> impl ::core::future::Future<Output = #answer>));
        }
        let (kept, bound) = (self.next.bounds(&self.krate), inner.handler_bound());
        // A layer that never calls `next` must be async all the same.
        let idle = asyncness.map(|_| quote!(#[allow(clippy::unused_async)]));
        quote! {
            #(#attrs)*
            #inline
            #idle
            #asyncness fn #name<#params #rest>(#(#inputs),*) #output
            where
                #predicates
                #rest: #kept + #bound,
            #body
        }
    }

    fn declare_call_lifetimes(&self, generics: &mut LayerGenerics) {
        for lifetime in &self.call.signature.lifetimes {
            let lifetime = Generic::Lifetime(lifetime.clone());
            if !lifetime.is_in(generics.declarations()) {
                generics.params.push(lifetime);
            }
        }
    }

    /// The generics, with the bounds that make an async layer's future `Send`.
    fn with_thread_bounds(&self) -> LayerGenerics {
        let mut generics = self.generics.clone();
        if !self.call.signature.is_async {
            return generics;
        }
        let is_shared = |ty: &&Type| {
            lifetimes::borrows(ty)
                && !matches!(ty, Type::Reference(to) if to.mutability.is_some() && !lifetimes::borrows(&to.elem))
        };
        let output = self.call.output();
        let passed_on = self.passed_on.iter().flat_map(ExplicitSignature::types);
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

    /// Implements `LayerStep` or `AsyncLayerStep` for the holder. Its `run` enters a tracing span,
    /// makes `next` from the rest of the list, and calls the body with the arguments and settings.
    pub(super) fn step_impl(&self, stored: &LayerGenerics) -> TokenStream {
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
        let ImplHeader { params, self_type, predicates } = self.header(&generics, stored);
        let (name, inner) = (&self.head.sig.ident, self.next_signature());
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
            #ending: &'__stack #glue::Ending<__Endpoint>,
            (#(#arguments,)*): (#(#types,)*)
        };
        let label = quote!(#private::trace::SpanKind::Layer, <Self as #glue::DeclaredLayer>::NAME);
        let depth =
            if self.call.signature.is_async { self.next_depth() } else { quote!(#glue::Outermost) };
        let maker = if self.next.is_owned { quote!(owned_next) } else { quote!(borrowed_next) };
        let (step, threads, run) = if self.call.signature.is_async {
            // The unused `'__deferred` stops rustc from checking a bound at the impl. An argument
            // or setting that is not `Send` is then reported only once, for the future.
            let (lifetimes, passed) = (&inner.signature.lifetimes, inner.types());
            let threads = quote! {
                for<'__deferred> Self: ::core::marker::Sync,
                __Rest: ::core::marker::Sync,
                __Endpoint: ::core::marker::Sync,
                for<'__deferred, #(#lifetimes),*> (#(#passed,)*): ::core::marker::Send,
            };
            // An error about a future that is not `Send` points here.
            let span = at(name.span());
            let result = quote_spanned!(span=> impl ::core::future::Future<Output = #output> + ::core::marker::Send);
            let future = quote_spanned!(span=> #function(#(#arguments,)* #glue::#maker::<#depth, _, _, _>(#rest, #ending), #settings));
            let run = quote_spanned!(span=> fn run<'__stack, __Depth: #glue::Depth>(#inputs) -> #result {
                #private::trace::instrument(#label, #future)
            });
            (quote!(AsyncLayerStep), threads, run)
        } else {
            let entered = local("entered");
            let run = quote!(fn run<'__stack>(#inputs) -> #output {
                let #entered = #private::trace::enter(#label);
                #function(#(#arguments,)* #glue::#maker::<#depth, _, _, _>(#rest, #ending), #settings)
            });
            (quote!(LayerStep), quote!(), run)
        };
        let cloned = self
            .next
            .clone_bounds()
            .map(|all| quote!(__Layer: #all, __Rest: #all, __Endpoint: #all,));
        quote! {
            impl<#params __Layer, __Rest, __Endpoint> #glue::#step<#call_types, #glue::Link<__Layer, __Rest>, __Endpoint>
                for #self_type
            where
                #predicates
                #threads
                #cloned
                #glue::Link<__Layer, __Rest>: #glue::LayerList,
                __Layer: #binder #glue::#step<#inner_types, __Rest, __Endpoint>,
            {
                #[inline]
                #run
            }
        }
    }
}
