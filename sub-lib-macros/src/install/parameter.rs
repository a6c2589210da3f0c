//! A parameter as a caller with data sees it: its name, its default, and whether the host supplies it.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{Pat, Type};

use super::arg::{ArgOptions, DefaultValue};
use super::instance::Instance;
use super::options::{DataAccess, SubName};
use crate::syntax::editor::notes::offer_in_function;
use crate::syntax::errors::Errors;
use crate::syntax::signature::Param;
use crate::syntax::spans::at;
use crate::syntax::{lifetimes, types};

pub(super) struct Parameter {
    /// Its place in the signature, counted from 0.
    pub(super) index: usize,
    pub(super) param: Param,
    pub(super) options: ArgOptions,
}

/// The parameters of `instance`, and the functions that give their defaults.
///
/// Without `invoke`, a faulty `#[arg]` may be meant for another macro. It is then passed over here, and
/// reported only if it is still there when it is removed.
pub(super) fn read_all(
    instance: &Instance,
    access: DataAccess,
) -> syn::Result<(Vec<Parameter>, TokenStream)> {
    let (mut parameters, mut defaults, mut errors) =
        (Vec::new(), TokenStream::new(), Errors::default());
    for (index, param) in instance.signature.params.iter().cloned().enumerate() {
        let options = errors.keep(ArgOptions::read(&param.attrs)).unwrap_or_default();
        let parameter = Parameter { index, param, options };
        defaults.extend(parameter.default_function(instance));
        parameters.push(parameter);
    }
    if access != DataAccess::Closed {
        errors.finish()?;
    }
    let mut errors = Errors::default();
    let names: Vec<_> =
        parameters.iter().filter(|each| !each.is_context()).filter_map(Parameter::name).collect();
    // rustc itself reports two variables of one name.
    if parameters.iter().any(|each| each.options.name.is_some()) {
        for (position, name) in names.iter().enumerate() {
            if names[..position].iter().any(|earlier| earlier.text == name.text) {
                let advice = format!("two parameters go by the name {:?}; rename one", name.text);
                errors.push(syn::Error::new(name.span, advice));
            }
        }
    }
    errors.finish_with(Ok((parameters, defaults)))
}

impl Parameter {
    pub(super) fn is_context(&self) -> bool {
        self.options.is_context || matches!(self.param.pat, Some(Pat::Verbatim(_)))
    }

    /// `None` for a pattern such as `(x, y)`, unless `as` names it.
    pub(super) fn name(&self) -> Option<SubName> {
        self.options.name.clone().or_else(|| match &self.param.pat {
            Some(Pat::Ident(binding)) => Some(SubName::of(&binding.ident)),
            _ => None,
        })
    }

    /// The name of the function that gives the default, if there is one.
    pub(super) fn default(&self) -> Option<Ident> {
        self.options.default.as_ref().map(|_| format_ident!("__default{}", self.index))
    }

    /// The user's expression is written just once, so that a mistake in it gives one error.
    fn default_function(&self, instance: &Instance) -> Option<TokenStream> {
        let for_ever = lifetimes::named("'static");
        let ty = lifetimes::substitute(&self.param.ty, &instance.signature.lifetimes, &for_ever);
        let (name, ty) = (self.default()?, lifetimes::fill_elided(&ty, &for_ever));
        let value = match (self.options.default.as_ref()?, types::lent(&ty)) {
            (DefaultValue::Written(value), _) => {
                let value = instance.bindings.in_expression(value);
                offer_in_function(&value, &ty);
                value
            }
            // A `&T` has no default of its own, so it borrows that of `T`.
            (&DefaultValue::OfType(span), Some(lent))
                if matches!(ty, Type::Reference(_)) && !types::is_unsized(lent) =>
            {
                quote_spanned! {at(span)=>
                    static __VALUE: ::std::sync::LazyLock<#lent> =
                        ::std::sync::LazyLock::new(::core::default::Default::default);
                    &__VALUE
                }
            }
            (&DefaultValue::OfType(span), _) => {
                quote_spanned!(at(span)=> ::core::default::Default::default())
            }
        };
        Some(quote!(#[allow(dead_code)] fn #name() -> #ty { #value }))
    }
}
