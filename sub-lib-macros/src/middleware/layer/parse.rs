//! Reads and checks a layer's function, and splits its parameters into the call, `next` and the
//! settings.

use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::{FnArg, Lifetime, PathArguments, Safety, TypePath};

use super::Layer;
use super::generics::{Generic, LayerGenerics};
use super::next_param::NextParam;
use super::setting::Setting;
use crate::middleware::explicit::ExplicitSignature;
use crate::syntax::crate_path::CratePath;
use crate::syntax::errors::{Errors, error};
use crate::syntax::form::ItemHead;
use crate::syntax::signature::Signature;
use crate::syntax::{lifetimes, walk};

impl Layer {
    /// `asks_send` is the option `send`.
    pub(super) fn read(
        krate: &CratePath,
        mut head: ItemHead,
        body: TokenStream,
        asks_send: bool,
    ) -> syn::Result<Self> {
        let mut errors = Errors::default();
        check_kind(&head.sig, &mut errors);
        walk::signature_types(&mut head.sig, &mut lifetimes::reveal_in_cow);
        let mut generics = LayerGenerics::of(&head.sig.generics);
        for input in &mut head.sig.inputs {
            if let FnArg::Typed(typed) = input {
                generics.name_impl_traits(&mut typed.ty);
            }
        }
        let mut call = Signature::of_item(&head.sig);
        let mut next = match NextParam::read(&head.sig, &body, asks_send, &mut errors) {
            Ok(next) => next,
            Err(error) => return errors.finish_with(Err(error)),
        };
        let written_settings: Vec<_> = call.params.drain(next.position..).skip(1).collect();
        let declared = call.lifetimes.clone();
        call.lifetimes.retain(|name| {
            let name = Generic::Lifetime(name.clone());
            call.params.iter().any(|param| name.is_in(&param.ty)) && !name.is_in(generics.clause())
        });
        errors.keep(call.check_erasable());
        let passed_on =
            errors.keep(take_signature(&mut next.path, call.is_async, &declared, krate)).flatten();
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
            extra_futures: usize::from(next.is_owned),
            returns_future: false,
            next,
            passed_on,
            settings,
        };
        layer.move_settings_to_fields();
        Ok(layer)
    }
}

pub(super) fn check_kind(sig: &syn::Signature, errors: &mut Errors) {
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
