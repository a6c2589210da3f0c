//! The *holder*: the type that keeps a layer's settings.
//!
//! It is `__layer_name<(settings.., PhantomData<..>)>`, so one declaration serves whatever generics
//! the function has.
//!
//! An async layer that is generic over its request keeps some settings in fields instead, so that
//! their lifetimes do not appear in the holder's type. Rustc forgets such lifetimes when it checks
//! a spawned task, and then rejects the tower service. The runtime's `tower/service.rs` has the
//! details.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Index, Type};

use super::Layer;
use super::generics::{Generic, LayerGenerics};
use super::setting::{Access, Setting};
use crate::middleware::glue;
use crate::syntax::spans::at;

impl Layer {
    /// The holder's name has a prefix, since the function's own name could clash with a module or a
    /// crate, such as `log`.
    fn type_name(&self) -> Ident {
        let name = &self.head.sig.ident;
        format_ident!("__layer_{}", name.unraw(), span = at(name.span()))
    }

    /// The type of the one argument of an async layer, which is what a tower service calls its request.
    fn request(&self) -> Option<&Type> {
        match self.call.types().as_slice() {
            [request] if self.call.signature.is_async => Some(request),
            _ => None,
        }
    }

    /// The [request](Self::request), if it is the same in every call.
    pub(super) fn named_request(&self, stored: &LayerGenerics) -> Option<&Type> {
        let lifetimes = self.call.signature.lifetimes.iter().cloned().map(Generic::Lifetime);
        let mut varying = (self.generics.params.iter().cloned().chain(lifetimes))
            .filter(|param| !param.is_in(stored.declarations()));
        self.request().filter(|request| !varying.any(|param| param.is_in(request)))
    }

    /// If the layer is generic over its request, gives a field to each setting whose written type
    /// is not generic.
    pub(super) fn move_settings_to_fields(&mut self) {
        let stored = self.stored_generics();
        let is_generic = |ty: &Type| self.generics.types().any(|param| param.is_in(ty));
        if !self.request().is_some_and(is_generic) || self.named_request(&stored).is_some() {
            return;
        }
        let LayerGenerics { params, predicates } = &mut self.generics;
        for setting in &mut self.settings {
            let holder = &setting.stored;
            setting.has_field = match &setting.access {
                Access::Cloned => !params.iter().any(|param| param.is_in(holder)),
                Access::Borrowed(referent) => !params.iter().any(|param| param.is_in(referent)),
                Access::Lent => false,
            };
            if setting.has_field {
                let holder = quote!(#holder).to_string();
                let is_lender = matches!(setting.access, Access::Borrowed(_));
                predicates.retain(|each| !is_lender || each.subject.to_string() != holder);
            }
        }
    }

    /// The `Borrow` bounds of the settings that have a field. Only the constructor needs them,
    /// since it stores the borrowing function in that field.
    pub(super) fn lender_bounds(&self) -> TokenStream {
        let bound = |Setting { stored, access, has_field, .. }: &Setting| match access {
            Access::Borrowed(referent) if *has_field => {
                quote!(#stored: ::core::borrow::Borrow<#referent>,)
            }
            _ => quote!(),
        };
        self.settings.iter().map(bound).collect()
    }

    /// The holder's type with its arguments. Its `PhantomData` mentions the generics that no
    /// setting does.
    pub(super) fn self_type(&self, stored: &LayerGenerics) -> TokenStream {
        let types: Vec<_> = self.settings.iter().map(Setting::type_in_tuple).collect();
        // A parameter is named only once, since rustc could not tell that two mentions are the same.
        let unused = stored.params.iter().filter(|param| !param.is_fixed_by(quote!(#(#types,)*)));
        let markers = unused.filter_map(Generic::marker);
        // The impls of a public layer may name a private request type only if that is part of the
        // holder's type.
        let request = self.named_request(stored).map(|request| quote!(*const #request));
        let consts = stored.params.iter().filter(|param| matches!(param, Generic::Const(..)));
        let name = self.type_name();
        quote!(#name<(#(#types,)* ::core::marker::PhantomData<fn() -> (#(#markers,)* #request)>,), #(#consts,)*>)
    }

    /// Declares the holder, with its `Clone` and `Debug` impls.
    pub(super) fn holder(&self, stored: &LayerGenerics) -> TokenStream {
        let (vis, name) = (&self.head.vis, self.type_name());
        let consts = stored.only(|param| matches!(param, Generic::Const(..)));
        let (declared, given) = (consts.declarations(), &consts.params);
        let (mut fields, mut clones) = (Vec::new(), Vec::new());
        for (index, setting) in self.with_fields() {
            let (field, stored) = (field_name(index), &setting.stored);
            let (ty, clone) = match &setting.access {
                Access::Borrowed(referent) => {
                    (quote!(fn(&__Settings) -> &(#referent)), quote!(self.#field))
                }
                _ => (quote!(#stored), self.setting_for_call(index, setting)),
            };
            fields.push(quote!(#field: #ty));
            clones.push(quote!(#field: #clone));
        }
        quote! {
            #[doc(hidden)]
            #vis struct #name<__Settings, #declared> {
                settings: __Settings,
                #(#fields,)*
            }

            impl<__Settings: ::core::clone::Clone, #declared> ::core::clone::Clone for #name<__Settings, #(#given,)*> {
                fn clone(&self) -> Self {
                    Self { settings: ::core::clone::Clone::clone(&self.settings), #(#clones,)* }
                }
            }

            impl<__Settings, #declared> ::core::fmt::Debug for #name<__Settings, #(#given,)*> {
                fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __f.write_str(::core::stringify!(#name))
                }
            }
        }
    }

    /// A value of the type, made of the constructor's parameters.
    pub(super) fn holder_value(&self) -> TokenStream {
        let in_tuple = self.settings.iter().map(|setting| {
            let name = &setting.name;
            if setting.is_in_tuple() { quote!(#name) } else { quote!(()) }
        });
        let fields = self.with_fields().map(|(index, Setting { name, stored, access, .. })| {
            let (field, index) = (field_name(index), Index::from(index));
            match access {
                Access::Borrowed(referent) => {
                    quote!(#field: |__settings| <#stored as ::core::borrow::Borrow<#referent>>::borrow(&__settings.#index))
                }
                _ => quote!(#field: #name),
            }
        });
        let name = self.type_name();
        quote!(#name { settings: (#(#in_tuple,)* ::core::marker::PhantomData,), #(#fields,)* })
    }

    /// The argument that one call passes for a setting.
    pub(super) fn setting_for_call(&self, index: usize, setting: &Setting) -> TokenStream {
        let (span, stored) = (at(setting.span), &setting.stored);
        let (field, index) = (field_name(index), Index::from(index));
        let kept = if setting.is_in_tuple() {
            quote!(&self.settings.#index)
        } else {
            quote!(&self.#field)
        };
        match &setting.access {
            Access::Cloned => {
                let glue = glue(&self.krate, span);
                quote_spanned!(span=> <#stored as #glue::ClonedSetting>::copy_of(#kept))
            }
            Access::Lent => kept,
            Access::Borrowed(_) if setting.has_field => quote!((self.#field)(&self.settings)),
            Access::Borrowed(referent) => {
                quote!(<#stored as ::core::borrow::Borrow<#referent>>::borrow(#kept))
            }
        }
    }

    fn with_fields(&self) -> impl Iterator<Item = (usize, &Setting)> {
        self.settings.iter().enumerate().filter(|(_, setting)| setting.has_field)
    }
}

impl Setting {
    fn is_in_tuple(&self) -> bool {
        !self.has_field || matches!(self.access, Access::Borrowed(_))
    }

    fn type_in_tuple(&self) -> TokenStream {
        let stored = &self.stored;
        if self.is_in_tuple() { quote!(#stored) } else { quote!(()) }
    }
}

fn field_name(index: usize) -> Ident {
    format_ident!("setting{index}")
}
