//! Refuses the parameters that neither data nor a context can fill, where their spelling shows it.

use syn::Type;

use super::passing::{is_borrowed_by_result, needs_owner};
use crate::install::parameter::Parameter;
use crate::syntax::errors::{Errors, error};
use crate::syntax::signature::{Passing, Signature};
use crate::syntax::tokens::ungroup_type;
use crate::syntax::{lifetimes, types};

pub(super) fn parameters(parameters: &[Parameter], signature: &Signature) -> syn::Result<()> {
    let mut errors = Errors::default();
    for parameter in parameters {
        errors.keep(if parameter.is_context() {
            context(parameter)
        } else {
            data(parameter, signature)
        });
    }
    errors.finish()
}

fn context(parameter: &Parameter) -> syn::Result<()> {
    let ty = &parameter.param.ty;
    let advice = match Passing::of(ty) {
        Passing::Owned if parameter.options.is_context => {
            "the host only lends its context for the call; take `&T` or `&mut T`"
        }
        Passing::Owned => "the host only lends `self` for the call; take `&self` or `&mut self`",
        Passing::Shared(lent) | Passing::Exclusive(lent) if lifetimes::borrows(lent) => {
            "context is found by its type, which must hold no borrow; use a type that owns its data"
        }
        _ => return Ok(()),
    };
    Err(if parameter.options.is_context {
        error(ty, advice)
    } else {
        error(&parameter.param.pat, advice)
    })
}

fn data(parameter: &Parameter, signature: &Signature) -> syn::Result<()> {
    let ty = &parameter.param.ty;
    if parameter.name().is_none() {
        return Err(error(
            &parameter.param.pat,
            "a caller needs a name for this parameter; add `#[arg(as = \"name\")]`",
        ));
    }
    let Type::Reference(reference) = ungroup_type(types::inside("Option", ty).unwrap_or(ty)) else {
        return Ok(());
    };
    let advice = if reference.mutability.is_some() {
        "data cannot fill a `&mut`; add `#[arg(context)]` if the host supplies it, or take it by value"
    } else if reference.lifetime.as_ref().is_some_and(|name| name.ident == "static") {
        "an argument lasts only for the call; remove `'static`"
    } else if needs_owner(ty)
        .is_some_and(|lent| types::is_unsized(lent) && !matches!(lent, Type::Slice(_)))
    {
        "data cannot fill this parameter; add `#[arg(context)]` if the host supplies it, or take a type that implements `Deserialize`"
    } else if is_borrowed_by_result(parameter, signature)
        && needs_owner(ty).is_some_and(lifetimes::borrows)
    {
        "the result cannot borrow from a decoded value that itself borrows; give this `&` a lifetime apart from the result's, as in `&[&'a str]`"
    } else {
        return Ok(());
    };
    Err(error(ty, advice))
}
