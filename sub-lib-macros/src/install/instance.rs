//! The one concrete signature under which a function is installed.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{ItemImpl, Lifetime, Path, Type};

use super::bindings::Bindings;
use super::borrows::{fix_unconstrained_lifetimes, merge_bounded_lifetimes, name_receivers_borrow};
use super::function::Function;
use super::options::GivenGenerics;
use crate::syntax::signature::Signature;
use crate::syntax::spans::at;
use crate::syntax::{lifetimes, text, walk};

/// The `impl` block around a function, with its type parameters filled in.
pub(super) struct OwningImpl {
    pub(super) self_type: Type,
    pub(super) trait_path: Option<Path>,
    /// The lifetimes in `self_type`.
    pub(super) lifetimes: Vec<Lifetime>,
    /// The type as the user wrote it, for the sub's name.
    pub(super) name: String,
    generics: syn::Generics,
    bindings: Bindings,
}

impl OwningImpl {
    pub(super) fn new(block: &ItemImpl, given: Option<&GivenGenerics>) -> syn::Result<Self> {
        let mut bindings = Bindings::default();
        bindings.bind(&block.generics, given, "this block")?;
        let written: Type = syn::parse2(bindings.apply(block.self_ty.to_token_stream()))?;
        let trait_path = block
            .trait_
            .as_ref()
            .map(|(path, _)| syn::parse2(bindings.apply(path.to_token_stream())));

        let mut declared: Vec<_> =
            block.generics.lifetimes().map(|param| param.lifetime.clone()).collect();
        let self_type = lifetimes::rewrite(&written, |slot| {
            let fresh = slot
                .name
                .is_none()
                .then(|| lifetimes::named(&format!("'__impl{}", declared.len())))?;
            declared.push(fresh.clone());
            Some(fresh)
        });
        let name = match &written {
            Type::Path(ty) => ty.path.segments.last().map(|segment| segment.ident.to_string()),
            _ => None,
        };
        Ok(Self {
            self_type,
            trait_path: trait_path.transpose()?,
            lifetimes: declared,
            name: name.unwrap_or_else(|| text::of_code(&written)),
            generics: block.generics.clone(),
            bindings,
        })
    }

    /// `<Type>` or `<Type as Trait>`, with `rename` applied to the block's lifetimes.
    fn qualified(&self, rename: impl Fn(&Type) -> Type) -> TokenStream {
        let self_type = rename(&self.self_type);
        let as_trait = self.trait_path.clone().map(|path| {
            let path = rename(&Type::Path(syn::TypePath { attrs: Vec::new(), qself: None, path }));
            quote!(as #path)
        });
        quote!(<#self_type #as_trait>)
    }
}

/// A function with its generics and `Self` filled in.
pub(super) struct Instance {
    pub(super) signature: Signature,
    pub(super) prototype: String,
    /// The function, as an expression.
    pub(super) path: TokenStream,
    /// It holds the type aliases that `signature` refers to.
    pub(super) bindings: Bindings,
}

impl Instance {
    pub(super) fn new(
        function: &Function,
        given: Option<&GivenGenerics>,
        owner: Option<&OwningImpl>,
    ) -> syn::Result<Self> {
        let (item, name) = (&function.sig, &function.sig.ident);
        let mut signature = Signature::of_item(item);
        signature.check_erasable()?;
        let mut bindings = owner.map(|owner| owner.bindings.clone()).unwrap_or_default();
        bindings.bind(&item.generics, given, &format!("`{name}`"))?;
        let prototype = bindings.for_display(signature.clone()).prototype();

        let turbofish = given.map(|GivenGenerics { arguments, .. }| quote!(::<#(#arguments),*>));
        let mut path = quote!(#name #turbofish);
        if let Some(owner) = owner {
            name_receivers_borrow(&mut signature, item);
            bindings.bind_self(&owner.self_type, owner.qualified(Type::clone));
            signature.lifetimes.extend(owner.lifetimes.iter().cloned());
            let qualified = owner.qualified(|ty| signature.erase_lifetimes(ty));
            path = quote!(#qualified::#path);
        }
        bindings.apply_to(&mut signature);
        for generics in owner.map(|owner| &owner.generics).into_iter().chain([&item.generics]) {
            merge_bounded_lifetimes(&mut signature, generics);
        }
        fix_unconstrained_lifetimes(&mut signature);
        Ok(Self { signature, prototype, path, bindings })
    }

    /// The types for a function that repeats the signature. Each `&` becomes the macro's, so that
    /// `mismatched_lifetime_syntaxes` blames only the user's function. An `#[allow]` would clash with
    /// a `#![forbid]` of that lint.
    pub(super) fn parameter_types(&self) -> Vec<Type> {
        let mut adopt = |ty: &mut Type| {
            if let Type::Reference(reference) = ty {
                reference.and_token.span = at(reference.and_token.span);
            }
            true
        };
        let mut types: Vec<_> =
            self.signature.params.iter().map(|param| param.ty.clone()).collect();
        types.iter_mut().for_each(|ty| walk::types(ty, &mut adopt));
        types
    }

    /// Makes `path` go through the function that this gives, whose future is declared to be `Send`. A
    /// future that is not then gives one error, however many places box it.
    pub(super) fn declare_send(&mut self, name: &Ident) -> TokenStream {
        let (span, signature) = (at(name.span()), &self.signature);
        let (lifetimes, output) = (&signature.lifetimes, signature.output_type());
        let (names, types) = (signature.argument_names(), self.parameter_types());
        let path = std::mem::replace(&mut self.path, quote!(__future));
        quote_spanned! {span=>
            fn __future<#(#lifetimes),*>(#(#names: #types),*)
                -> impl ::core::future::Future<Output = #output> + ::core::marker::Send
            {
                async move { #path(#(#names),*).await }
            }
        }
    }
}
