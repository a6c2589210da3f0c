//! Writes the constant that describes a sub: its name, prototype, docs and location.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use super::stage_adapter;
use crate::syntax::crate_path::CratePath;
use crate::syntax::signature::Signature;
use crate::syntax::text;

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
            doc: text::of_docs(attrs),
            span: sig.ident.span(),
            ..Self::anonymous(&Signature::of_item(sig))
        }
    }

    /// Lets the sub serve as a named stage, if it has the shape of one.
    pub(crate) fn with_stage(mut self, krate: &CratePath, signature: &Signature) -> Self {
        self.attachments.extend(stage_adapter::attachments(krate, signature));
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

    /// An expression of the runtime's type `About`, which is how a `Sub` holds its origin.
    pub(crate) fn about(&self, krate: &CratePath) -> TokenStream {
        let (private, origin) = (krate.private(Span::call_site()), self.constant(krate));
        quote!(#private::sub::About::new(const { &#origin }))
    }
}
