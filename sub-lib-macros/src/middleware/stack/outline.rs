//! A signature with type parameters in place of its types.
//!
//! `middleware!` writes impls, and an impl inside a function cannot name that function's generics
//! or `Self`. So for `fn(&'a str, u8) -> Self`, the impls are written for `fn(&'a T0, T1) -> T2`.
//! Only the parts of a type that hold one of the signature's lifetimes stay.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{GenericArgument, Lifetime, PathArguments, Type};

use crate::middleware::explicit::ExplicitSignature;
use crate::syntax::lifetimes;
use crate::syntax::tokens::ungroup_type;

/// Generic types whose arguments need no bounds, so that a parameter can stand in them.
const CONTAINERS: [&str; 3] = ["Option", "Result", "Vec"];

pub(super) struct Outline {
    pub(super) explicit: ExplicitSignature,
    /// The new parameters, and whether each is behind a reference, where it may be unsized.
    params: Vec<(Ident, bool)>,
}

impl Outline {
    pub(super) fn of(explicit: &ExplicitSignature) -> Self {
        let mut outline = Self { explicit: explicit.clone(), params: Vec::new() };
        let mut signature = explicit.signature.clone();
        signature.map_types(|ty| {
            let mut ty = ty.clone();
            outline.replace(&mut ty, &explicit.signature.lifetimes, false);
            ty
        });
        outline.explicit.signature = signature;
        outline
    }

    /// The parameters of an impl, each with `bound`.
    pub(super) fn params(&self, bound: &TokenStream) -> TokenStream {
        let declare = |(name, is_referent): &(Ident, bool)| {
            let size = is_referent.then(|| quote!(?::core::marker::Sized+));
            quote!(#name: #size #bound,)
        };
        self.params.iter().map(declare).collect()
    }

    fn replace(&mut self, ty: &mut Type, bound: &[Lifetime], is_referent: bool) {
        // `&'a dyn Trait` means `&'a (dyn Trait + 'a)`, so it holds a lifetime that it does not
        // show, and must stay.
        if is_referent && matches!(ungroup_type(ty), Type::TraitObject(_)) {
            return;
        }
        if !lifetimes::any(ty, |slot| slot.name.is_some_and(|name| bound.contains(name))) {
            let name = format_ident!("__T{}", self.params.len());
            *ty = Type::Verbatim(quote!(#name));
            return self.params.push((name, is_referent));
        }
        match ty {
            Type::Group(group) => self.replace(&mut group.elem, bound, is_referent),
            Type::Paren(paren) => self.replace(&mut paren.elem, bound, is_referent),
            Type::Reference(reference) => self.replace(&mut reference.elem, bound, true),
            Type::Slice(slice) => self.replace(&mut slice.elem, bound, false),
            Type::Tuple(tuple) => {
                tuple.elems.iter_mut().for_each(|ty| self.replace(ty, bound, false));
            }
            Type::Path(path) => {
                if let Some(last) = path.path.segments.last_mut()
                    && CONTAINERS.iter().any(|name| last.ident == name)
                    && let PathArguments::AngleBracketed(list) = &mut last.arguments
                {
                    for argument in &mut list.args {
                        if let GenericArgument::Type(ty) = argument {
                            self.replace(ty, bound, false);
                        }
                    }
                }
            }
            _ => {}
        }
    }
}
