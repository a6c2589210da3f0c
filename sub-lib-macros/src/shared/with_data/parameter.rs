//! A parameter as a caller with data sees it: its name, its default, and whether the host supplies it.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{Expr, Pat, Type};

use super::access::DataAccess;
use super::arg::{ArgOptions, DefaultValue, Gathering};
use crate::shared::name::SubName;
use crate::syntax::editor::notes::offer_in_function;
use crate::syntax::errors::Errors;
use crate::syntax::signature::{Param, Signature};
use crate::syntax::spans::at;
use crate::syntax::{lifetimes, types};

/// The parameters of one signature.
pub(crate) struct Parameters {
    pub(super) all: Vec<Parameter>,
    /// The functions that give their defaults, which the output must declare.
    pub(crate) defaults: TokenStream,
}

pub(super) struct Parameter {
    /// Its place in the signature, counted from 0.
    pub(super) index: usize,
    pub(super) param: Param,
    pub(super) options: ArgOptions,
}

impl Parameters {
    /// `resolve` writes a default's expression so that it can stand outside the function.
    ///
    /// Without `invoke`, a faulty `#[arg]` may be meant for another macro. It is then passed over here, and
    /// reported only if it is still there when it is removed.
    pub(crate) fn read(
        signature: &Signature,
        access: DataAccess,
        resolve: &dyn Fn(&Expr) -> TokenStream,
    ) -> syn::Result<Self> {
        let (mut all, mut defaults, mut errors) =
            (Vec::new(), TokenStream::new(), Errors::default());
        for (index, param) in signature.params.iter().cloned().enumerate() {
            let options = errors.keep(ArgOptions::read(&param.attrs)).unwrap_or_default();
            let parameter = Parameter { index, param, options };
            defaults.extend(parameter.default_function(signature, resolve));
            all.push(parameter);
        }
        if access != DataAccess::Closed {
            errors.finish()?;
        }
        let (parameters, mut errors) = (Self { all, defaults }, Errors::default());
        parameters.check_names(&mut errors);
        errors.keep(parameters.check_gathering());
        errors.finish_with(Ok(parameters))
    }

    /// Those that data fills.
    pub(super) fn of_data(&self) -> impl Iterator<Item = &Parameter> {
        self.all.iter().filter(|each| !each.is_context())
    }

    fn check_names(&self, errors: &mut Errors) {
        // rustc itself reports two variables of one name.
        if self.all.iter().all(|each| each.options.name.is_none()) {
            return;
        }
        let named = self.of_data().filter(|each| !each.is_flattened());
        let names: Vec<_> = named.filter_map(Parameter::name).collect();
        for (position, name) in names.iter().enumerate() {
            if names[..position].iter().any(|earlier| earlier.text == name.text) {
                let advice = format!("two parameters go by the name {:?}; rename one", name.text);
                errors.push(syn::Error::new(name.span, advice));
            }
        }
    }

    fn check_gathering(&self) -> syn::Result<()> {
        let mut gatherers = self.of_data().filter_map(|each| each.options.gathers);
        let is_last = self.of_data().last().is_some_and(|last| last.options.gathers.is_some());
        let (span, advice) = match (gatherers.next(), gatherers.next()) {
            (_, Some((_, span))) => (
                span,
                "only one parameter can take the arguments that the others leave; remove this",
            ),
            (Some((Gathering::Rest, span)), _) if !is_last => {
                (span, "a `rest` parameter takes all that follows; put it last")
            }
            _ => return Ok(()),
        };
        Err(syn::Error::new(span, advice))
    }
}

impl Parameter {
    pub(super) fn is_context(&self) -> bool {
        self.options.is_context || matches!(self.param.pat, Some(Pat::Verbatim(_)))
    }

    pub(super) fn is_flattened(&self) -> bool {
        matches!(self.options.gathers, Some((Gathering::Flatten, _)))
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
    fn default_function(
        &self,
        signature: &Signature,
        resolve: &dyn Fn(&Expr) -> TokenStream,
    ) -> Option<TokenStream> {
        let for_ever = lifetimes::named("'static");
        let ty = lifetimes::substitute(&self.param.ty, &signature.lifetimes, &for_ever);
        let (name, ty) = (self.default()?, lifetimes::fill_elided(&ty, &for_ever));
        let value = match (self.options.default.as_ref()?, types::lent(&ty)) {
            (DefaultValue::Written(value), _) => {
                let value = resolve(value);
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
