//! A parameter after `next`, and how the layer keeps it.

use proc_macro2::{Ident, Span};
use quote::{ToTokens, format_ident, quote};
use syn::spanned::Spanned;
use syn::{Lifetime, Pat, Type};

use super::generics::{Generic, LayerGenerics};
use crate::syntax::errors::error;
use crate::syntax::lifetimes;
use crate::syntax::signature::{Param, Passing, Signature};
use crate::syntax::spans::{at, local};
use crate::syntax::tokens::ungroup_type;

pub(super) struct Setting {
    pub(super) name: Ident,
    /// The type that the layer is made with, and keeps.
    pub(super) stored: Type,
    pub(super) access: Access,
    /// Whether the holder has a field for this setting; see `Layer::move_settings_to_fields`. The
    /// field holds the value or, for a borrowed setting, the function that borrows it.
    pub(super) has_field: bool,
    /// The span of the written type.
    pub(super) span: Span,
}

/// How a call gets the setting from the stored value.
pub(super) enum Access {
    /// The setting is a `T`, and each call gets a clone.
    Cloned,
    /// The setting is `&T`, and the stored type is `T`.
    Lent,
    /// The setting is `&T`, and the stored type is any that implements `Borrow<T>`, such as
    /// `String` for `&str`.
    Borrowed(Box<Type>),
}

impl Setting {
    pub(super) fn read(
        index: usize,
        param: &Param,
        call: &Signature,
        declared: &[Lifetime],
        generics: &mut LayerGenerics,
    ) -> syn::Result<Self> {
        let in_call = |generic: &Generic| {
            call.params
                .iter()
                .map(|param| &param.ty)
                .chain(&call.output)
                .any(|ty| generic.is_fixed_by(ty))
        };
        let is_shared = |name: &Lifetime| {
            let name = Generic::Lifetime(name.clone());
            name.is_in(&param.ty) && in_call(&name)
        };
        if declared.iter().any(is_shared) {
            let advice = "a setting outlives every call, so it cannot share a lifetime with one; write `'static` here";
            return Err(error(&param.ty, advice));
        }
        let (ty, is_reference) = match param.passing() {
            Passing::Owned => (&param.ty, false),
            Passing::Shared(referent) => (ungroup_type(referent), true),
            Passing::Exclusive(_) => {
                let advice = "all calls share a setting, so it cannot be `&mut`; take a `&Mutex<T>` or an atomic, \
                              or move it before `next` if it belongs to the call";
                return Err(error(&param.ty, advice));
            }
        };
        let ty = lifetimes::rewrite(ty, |slot| {
            let fresh = lifetimes::named(&format!("'__kept{}", generics.params.len()));
            slot.name.is_none().then(|| {
                generics.params.push(Generic::Lifetime(fresh.clone()));
                fresh
            })
        });
        let written = ty.to_token_stream().to_string();
        // If `T` is a type parameter that the call does not determine, rustc could not infer it
        // from `Borrow<T>`. Such a setting is stored as `T` itself.
        let is_open = generics
            .types()
            .any(|name| name.to_token_stream().to_string() == written && !in_call(name));
        let (stored, access) = if !is_reference {
            (ty, Access::Cloned)
        } else if is_open {
            generics.predicates.retain(|each| {
                each.subject.to_string() != written || !each.bound.to_string().starts_with('?')
            });
            (ty, Access::Lent)
        } else {
            let holder = format_ident!("__Setting{index}");
            generics.params.push(Generic::Type(holder.clone()));
            generics.bound(&holder, [quote!(::core::borrow::Borrow<#ty>)]);
            (Type::Verbatim(holder.into_token_stream()), Access::Borrowed(Box::new(ty)))
        };
        let mut name = match &param.pat {
            Some(Pat::Ident(binding)) => binding.ident.clone(),
            _ => local(&format!("setting{index}")),
        };
        name.set_span(at(name.span()));
        Ok(Self { name, stored, access, has_field: false, span: param.ty.span() })
    }
}
