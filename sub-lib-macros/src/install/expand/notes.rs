//! Writes what a chain spec must know about `#[arg(..)]`: the runtime's `ParameterNote`s.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::install::parameter::Parameter;
use crate::syntax::crate_path::CratePath;
use crate::syntax::types;

/// The entries for `Origin::attachments`.
pub(super) fn attachments(krate: &CratePath, parameter: &Parameter) -> Vec<TokenStream> {
    let (private, Parameter { index, options, param }) =
        (krate.private(Span::call_site()), parameter);
    let context = options.is_context.then(|| {
        quote!(Obstacle(#index, ::core::option::Option::Some(#private::chain::Obstacle::Context)))
    });
    let name = options.name.as_ref().map(|name| &name.text).map(|name| quote!(Name(#index, #name)));
    let default = parameter.default().map(|default| match types::lent(&param.ty) {
        Some(_) => quote!(Default(#index, || #private::sub::Prefer(#private::chain::LentDefault(#default())).stored())),
        None => quote!(Default(#index, || ::core::option::Option::Some(#private::Box::new(#default())))),
    });
    let attach = |note| quote!(::core::option::Option::Some(&const { #private::chain::ParameterNote::#note }));
    [context, name, default].into_iter().flatten().map(attach).collect()
}
