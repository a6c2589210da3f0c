//! Refuses the parameters that neither data nor a context can fill, where their spelling shows it.

use syn::Type;

use super::passing::{context, is_borrowed_by_result, needs_owner};
use crate::shared::with_data::parameter::Parameter;
use crate::syntax::errors::{Errors, error};
use crate::syntax::signature::Signature;
use crate::syntax::{lifetimes, types};

pub(super) fn parameters(parameters: &[Parameter], signature: &Signature) -> syn::Result<()> {
    let mut errors = Errors::default();
    for parameter in parameters {
        errors.keep(if parameter.is_context() {
            context(parameter).map(drop)
        } else {
            data(parameter, signature)
        });
    }
    errors.finish()
}

fn data(parameter: &Parameter, signature: &Signature) -> syn::Result<()> {
    let ty = &parameter.param.ty;
    if parameter.param.pat.is_none() {
        return Err(error(
            ty,
            "a caller needs a name for this parameter; write one, as in `fn(n: u32)`",
        ));
    }
    if parameter.name().is_none() && !parameter.is_flattened() {
        return Err(error(
            &parameter.param.pat,
            "a caller needs a name for this parameter; add `#[arg(as = \"name\")]`",
        ));
    }
    if let Type::Infer(_) = ty {
        let advice = "data is read by the parameter's type, so write that, as in `n: u32`";
        return Err(error(&parameter.param.pat, advice));
    }
    let Some(reference) = types::reference(ty) else {
        return Ok(());
    };
    let advice = if reference.mutability.is_some() {
        "data cannot fill a `&mut`; add `#[arg(context)]` if the host supplies it, or take it by value"
    } else if reference.lifetime.as_ref().is_some_and(|name| name.ident == "static") {
        "an argument lasts only for the call; remove `'static`"
    } else if matches!(types::lent(ty), Some(Type::TraitObject(_))) {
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
