//! Removes a function's `#[arg(..)]`s, and the doc comments on its parameters.
//!
//! Rust accepts neither on a parameter, so they must be gone in the end. But another `#[install]` may
//! follow, under any name, and one that missed an `#[arg(context)]` would let data fill the parameter.
//! So while any attribute macro is still to run, the removal is left to an attribute that goes last.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::parse::Parser;
use syn::{Attribute, FnArg};

use super::function::Function;
use crate::shared::with_data::{ArgOptions, is_ours};
use crate::syntax::crate_path::CratePath;
use crate::syntax::errors::Errors;
use crate::syntax::signature::LINTS;
use crate::syntax::tokens::{has_last_name, is_named_any};

/// Attributes that are known to be no macros, beside the lint levels.
const INERT: &[&str] = &["doc", "inline", "must_use", "cfg", "cold", "deprecated", "track_caller"];

const REMOVER: &str = "remove_parameter_attributes";

fn attributes_of(sig: &mut syn::Signature) -> impl Iterator<Item = &mut Vec<Attribute>> {
    sig.inputs.iter_mut().map(|input| match input {
        FnArg::Receiver(receiver) => &mut receiver.attrs,
        FnArg::Typed(typed) => &mut typed.attrs,
    })
}

pub(super) fn has_attributes(sig: &mut syn::Signature) -> bool {
    attributes_of(sig).any(|attrs| attrs.iter().any(is_ours))
}

pub(super) fn may_hold_macro(attrs: &[Attribute]) -> bool {
    attrs.iter().any(|attr| !is_named_any(attr, INERT) && !is_named_any(attr, &LINTS))
}

/// Has the parameters' attributes removed after all that stand in `attrs` now have run.
pub(super) fn remove_later(krate: &CratePath, attrs: &mut Vec<Attribute>) {
    if !attrs.iter().any(|attr| has_last_name(attr, REMOVER)) {
        let (private, name) =
            (krate.private(Span::call_site()), syn::Ident::new(REMOVER, Span::call_site()));
        attrs.extend(
            Attribute::parse_outer.parse2(quote!(#[#private::#name])).into_iter().flatten(),
        );
    }
}

/// Removes the parameters' attributes, and gives the errors in them. Until now a faulty one may have
/// been meant for another macro.
pub(super) fn remove_now(sig: &mut syn::Signature) -> Option<TokenStream> {
    let mut errors = Errors::default();
    for attrs in attributes_of(sig) {
        errors.keep(ArgOptions::read(attrs));
        attrs.retain(|attr| !is_ours(attr));
    }
    errors.finish().err().map(syn::Error::into_compile_error)
}

/// The function as `#[install]` writes it back, if that differs from how it came.
pub(super) fn remove_from(mut function: Function, krate: &CratePath) -> Option<TokenStream> {
    has_attributes(&mut function.sig).then_some(())?;
    let mut errors = None;
    if may_hold_macro(&function.attrs) {
        remove_later(krate, &mut function.attrs);
    } else {
        errors = remove_now(&mut function.sig);
    }
    Some(quote!(#function #errors))
}

/// The attribute that [`remove_later`] adds.
pub(crate) fn remove_parameter_attributes(item: TokenStream) -> TokenStream {
    let Ok(mut function) = syn::parse2::<Function>(item.clone()) else { return item };
    let errors = remove_now(&mut function.sig);
    quote!(#function #errors)
}
