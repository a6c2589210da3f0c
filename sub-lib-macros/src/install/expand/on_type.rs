//! Writes `Package::name(..)`, by which an installed function can also be called directly.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote_spanned};
use syn::spanned::Spanned;
use syn::{Pat, Type, Visibility};

use super::Install;
use crate::install::function::Function;
use crate::install::instance::{Instance, OwningImpl};
use crate::install::options::{GivenName, Target};
use crate::shared::name::SubName;
use crate::syntax::spans::at;
use crate::syntax::text;
use crate::syntax::tokens::is_named_any;

impl Install<'_> {
    /// The `impl` that declares the function, if the install needs one. It also makes a second
    /// install of the same name a compile error.
    pub(super) fn on_type(&self) -> Option<TokenStream> {
        // Only the compiler knows a constant's text, so no function can be named after it.
        let GivenName::Text(name) = &self.name else { return None };
        if self.request.plugin || self.request.reinstall {
            return None;
        }
        let own = self.owner.filter(|owner| match &self.request.into {
            Some(Target::Type(ty)) => text::of_code(ty) == text::of_code(&owner.self_type),
            into => into.is_none(),
        });
        let ty = match (own, &self.request.into) {
            (Some(owner), _) if owner.trait_path.is_some() => return None,
            (Some(_), _) if name.text == SubName::of(&self.function.sig.ident).text => {
                return None;
            }
            (Some(owner), _) => &owner.self_type,
            (None, Some(Target::Type(ty))) => ty,
            (None, _) => return None,
        };
        let declared = own.map_or(&[][..], |owner| &owner.lifetimes);
        let span = at(ty.span());
        let function = match name.ident() {
            Some(name) => self.forwarder(&name, own),
            None => Self::placeholder(name),
        };
        let private = self.request.krate.private(span);
        Some(quote_spanned! {span=>
            #private::install::add_plugin_to_install_into_a_type_of_another_crate! {
                <#(#declared),*> #ty { #function }
            }
        })
    }

    /// An empty function for a name that is not an identifier. Its only purpose is to clash with a
    /// second install of that name.
    fn placeholder(name: &SubName) -> TokenStream {
        let readable = name.text.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let span = Span::call_site().located_at(name.span);
        let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(&name.text);
        let name = format_ident!("_{readable}_{:x}", hash >> 32, span = span);
        quote_spanned!(span=> fn #name() {})
    }

    /// A function that only calls the installed one. `own` is set if the package is the type that
    /// the function belongs to; a method then keeps its `self`.
    fn forwarder(&self, name: &Ident, own: Option<&OwningImpl>) -> TokenStream {
        let Function { attrs, vis, sig, .. } = self.function;
        let Instance { signature, path, .. } = &self.instance;
        let span = at(name.span());
        let kept = ["doc", "deprecated", "must_use", "track_caller"];
        let attrs = attrs.iter().filter(|attr| is_named_any(attr, &kept));
        // Even a private function gets `pub(crate)`, since the whole program can call it by name
        // anyway.
        let vis = if matches!(vis, Visibility::Public(_)) {
            quote_spanned!(span=> pub)
        } else {
            quote_spanned!(span=> pub(crate))
        };
        let declared = signature
            .lifetimes
            .iter()
            .filter(|name| own.is_none_or(|owner| !owner.lifetimes.contains(name)));
        let mut names = signature.argument_names();
        for (name, param) in names.iter_mut().zip(&signature.params) {
            match &param.pat {
                Some(Pat::Ident(binding))
                    if binding.ident != sig.ident
                        && !binding.ident.to_string().starts_with('_') =>
                {
                    *name = binding.ident.clone();
                    name.set_span(span);
                }
                Some(Pat::Verbatim(_)) if own.is_some() => *name = Ident::new("self", span),
                _ => {}
            }
        }
        let types = self.instance.parameter_types();
        let output = signature.output.as_ref().map(|ty: &Type| quote_spanned!(span=> -> #ty));
        let (constness, asyncness) = (
            sig.constness.map(|_| quote_spanned!(span=> const)),
            sig.asyncness.map(|_| quote_spanned!(span=> async)),
        );
        let wait = sig.asyncness.map(|_| quote_spanned!(span=> .await));
        let mut name = name.clone();
        name.set_span(Span::call_site().located_at(name.span()));
        quote_spanned! {span=>
            #(#attrs)*
            #[inline]
            #vis #constness #asyncness fn #name<#(#declared),*>(#(#names: #types),*) #output {
                #path(#(#names),*) #wait
            }
        }
    }
}
