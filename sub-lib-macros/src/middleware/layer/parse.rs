//! Reads and checks a layer's function, and splits its parameters into the call, `next` and the
//! settings.

use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::visit_mut::VisitMut;
use syn::{FnArg, Lifetime, Pat, PathArguments, Safety, Type, TypePath};

use super::generics::{Generic, LayerGenerics};
use super::setting::Setting;
use super::{Layer, next_call};
use crate::middleware::explicit::{ExplicitSignature, RevealCowLifetime};
use crate::syntax::crate_path::CratePath;
use crate::syntax::errors::{Errors, error};
use crate::syntax::form::ItemHead;
use crate::syntax::signature::{Param, Signature};
use crate::syntax::tokens::ungroup_type;

impl Layer {
    pub(super) fn read(
        krate: &CratePath,
        mut head: ItemHead,
        body: TokenStream,
    ) -> syn::Result<Self> {
        let mut errors = Errors::default();
        check_kind(&head.sig, &mut errors);
        RevealCowLifetime.visit_signature_mut(&mut head.sig);
        let mut generics = LayerGenerics::of(&head.sig.generics);
        for input in &mut head.sig.inputs {
            if let FnArg::Typed(typed) = input {
                generics.name_impl_traits(&mut typed.ty);
            }
        }
        let mut call = Signature::of_item(&head.sig);
        let (position, mut next) = match find_next(&call, &head.sig) {
            Ok(found) => found,
            Err(error) => return errors.finish_with(Err(error)),
        };
        if let Some(Param { pat: Some(Pat::Ident(binding)), .. }) = call.params.get(position) {
            errors.keep(next_call::check_next_is_not_called(&body, &binding.ident));
        }
        let written_settings: Vec<_> = call.params.drain(position..).skip(1).collect();
        let declared = call.lifetimes.clone();
        call.lifetimes.retain(|name| {
            let name = Generic::Lifetime(name.clone());
            call.params.iter().any(|param| name.is_in(&param.ty)) && !name.is_in(generics.clause())
        });
        errors.keep(call.check_erasable());
        let passed_on =
            errors.keep(take_signature(&mut next, call.is_async, &declared, krate)).flatten();
        let own_generics = generics.params.clone();
        let settings = written_settings.iter().enumerate().filter_map(|(index, param)| {
            errors.keep(Setting::read(index, param, &call, &declared, &mut generics))
        });
        let settings = settings.collect();
        let call = errors.finish_with(ExplicitSignature::new(krate, &call))?;
        let mut layer = Self {
            krate: krate.clone(),
            head,
            body,
            generics,
            own_generics,
            call,
            next,
            passed_on,
            settings,
        };
        layer.move_settings_to_fields();
        Ok(layer)
    }
}

fn check_kind(sig: &syn::Signature, errors: &mut Errors) {
    if let Some(keyword) = sig.constness {
        errors.push(error(
            keyword,
            "a layer calls `next`, which a `const fn` cannot; remove `const`",
        ));
    }
    if let Safety::Unsafe(keyword) = sig.safety {
        errors.push(error(keyword, "a stack is safe to call, so a layer cannot be `unsafe`; use an `unsafe` block inside it"));
    }
    if let Some(abi) = &sig.abi {
        errors.push(error(abi, "only Rust calls a layer; remove `extern`"));
    }
    let method = "a layer cannot be a method; move it out of the `impl`, and take the object as a setting after `next`";
    let uses_self = |input: &&FnArg| {
        matches!(input, FnArg::Receiver(_))
            || Generic::Type(Ident::new("Self", Span::call_site())).is_in(input)
    };
    if let Some(input) = sig.inputs.iter().find(uses_self) {
        errors.push(error(input, method));
    }
}

fn as_next(ty: &Type) -> Option<&TypePath> {
    match ungroup_type(ty) {
        Type::Path(path) if path.path.segments.last()?.ident == "Next" => Some(path),
        _ => None,
    }
}

/// The position and the type of the one `Next` parameter.
fn find_next(signature: &Signature, sig: &syn::Signature) -> syn::Result<(usize, TypePath)> {
    let mut found = signature
        .params
        .iter()
        .enumerate()
        .filter_map(|(at, param)| Some((at, as_next(&param.ty)?)));
    match (found.next(), found.next()) {
        (Some((position, next)), None) => Ok((position, next.clone())),
        (_, Some((_, second))) => {
            Err(error(second, "a layer has one `Next`; to call it twice, use that one again"))
        }
        (None, _) => {
            let next = Generic::Type(Ident::new("Next", Span::call_site()));
            let is_meant = |param: &&Param| {
                next.is_in(&param.ty)
                    || matches!(&param.pat, Some(Pat::Ident(binding)) if binding.ident == "next")
            };
            let written = Signature::of_item(sig);
            Err(match written.params.iter().find(is_meant) {
                Some(param) => error(
                    &param.pat,
                    "write this parameter's type as just `Next`, or as `Next<fn(..) -> R>`",
                ),
                None => error(
                    &sig.ident,
                    "a layer needs a parameter `next: Next`, after the call's parameters and before its settings",
                ),
            })
        }
    }
}

/// Takes the `<fn(..) -> R>` off a `Next`.
fn take_signature(
    next: &mut TypePath,
    is_async: bool,
    declared: &[Lifetime],
    krate: &CratePath,
) -> syn::Result<Option<ExplicitSignature>> {
    let written = next.path.segments.last_mut().map(|last| std::mem::take(&mut last.arguments));
    let Some(PathArguments::AngleBracketed(mut list)) = written else {
        return Ok(None);
    };
    list.args.pop_punct();
    let mut signature: Signature = syn::parse2(list.args.to_token_stream()).map_err(|_| {
        error(
            &list,
            "write the signature that `next` takes, as in `Next<fn(u32) -> R>`, or just `Next`",
        )
    })?;
    signature.is_async = is_async;
    signature.check_erasable()?;
    let is_passed = |name: &&Lifetime| {
        signature.params.iter().any(|param| Generic::Lifetime((*name).clone()).is_in(&param.ty))
    };
    let passed: Vec<_> = declared.iter().filter(is_passed).cloned().collect();
    signature.lifetimes.extend(passed);
    ExplicitSignature::new(krate, &signature).map(Some)
}
