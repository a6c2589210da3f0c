//! Writes what a chain spec must know about `#[arg(..)]`: the runtime's `ParameterNote`s.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Type;

use super::arg::{DefaultValue, Gathering};
use super::parameter::{Parameter, Parameters};
use crate::shared::origin::Origin;
use crate::syntax::crate_path::CratePath;
use crate::syntax::signature::Signature;
use crate::syntax::tokens::ungroup_type;
use crate::syntax::types;

impl Parameters {
    /// Lets the sub serve as a named stage, if it has the shape of one.
    pub(crate) fn note_in(
        &self,
        mut origin: Origin,
        krate: &CratePath,
        signature: &Signature,
    ) -> Origin {
        if !self.all.iter().any(|parameter| parameter.options.is_context) {
            origin = origin.with_stage(krate, signature);
        }
        origin.attachments.extend(self.all.iter().flat_map(|each| notes(krate, each, signature)));
        origin
    }
}

/// The entries for `Origin::attachments`.
fn notes(krate: &CratePath, parameter: &Parameter, signature: &Signature) -> Vec<TokenStream> {
    let (private, Parameter { index, options, .. }) = (krate.private(Span::call_site()), parameter);
    let context = options.is_context.then(|| {
        quote!(Obstacle(#index, ::core::option::Option::Some(#private::chain::Obstacle::Context)))
    });
    let name = options.name.as_ref().map(|name| &name.text).map(|name| quote!(Name(#index, #name)));
    let default =
        stored_default(krate, parameter, signature).map(|value| quote!(Default(#index, || #value)));
    let plain = [context, name, default].into_iter().flatten();
    plain
        .map(|note| quote!(#private::chain::ParameterNote::#note))
        .chain(gathering(krate, parameter, signature))
        .map(|note| quote!(::core::option::Option::Some(&const { #note })))
        .collect()
}

/// The default, as the type in which a chain stores the argument.
fn stored_default(
    krate: &CratePath,
    parameter: &Parameter,
    signature: &Signature,
) -> Option<TokenStream> {
    let (private, default) = (krate.private(Span::call_site()), parameter.default()?);
    let ty = signature.erase_lifetimes(&parameter.param.ty);
    let value = match (types::lent(&ty), &parameter.options.default) {
        // An empty list needs no copy, so its items need not be `Clone`.
        (Some(Type::Slice(slice)), Some(DefaultValue::OfType(_)))
            if parameter.options.gathers.is_some() =>
        {
            let item = &slice.elem;
            quote!(::std::vec::Vec::<#item>::new())
        }
        (Some(_), _) => {
            return Some(
                quote!(#private::sub::Prefer(#private::chain::LentDefault(#default())).stored()),
            );
        }
        (None, _) => quote!(#default()),
    };
    Some(quote!(::core::option::Option::Some(#private::Box::new(#value))))
}

/// The note for `flatten` or `rest`, which the compiler refuses if the type is known not to suit.
fn gathering(
    krate: &CratePath,
    parameter: &Parameter,
    signature: &Signature,
) -> Option<TokenStream> {
    let ((way, span), index) = (parameter.options.gathers?, parameter.index);
    let ty = signature.erase_lifetimes(&parameter.param.ty);
    let ty = match ungroup_type(&ty) {
        Type::Reference(reference) => &reference.elem,
        ty => ty,
    };
    // In the user's own span, the error is the same for each `#[install]` of a function, and is shown once.
    let method = match way {
        Gathering::Flatten => quote_spanned!(span=> flatten),
        Gathering::Rest => quote_spanned!(span=> rest),
    };
    let (private, shape) = (krate.private(Span::call_site()), quote_spanned!(span=> shape__));
    Some(quote! {
        use #private::chain::UnlistedShape as _;
        let #shape = #private::chain::ShapeOf::<#ty>::SHAPE;
        #shape.#method(#index)
    })
}
