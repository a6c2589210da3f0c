//! What lets a sub serve as a named stage of a chain.
//!
//! The syntax says how each parameter is passed, and the runtime's probes judge the types. Every
//! `#[install]` pays for this output in build time, so it holds no probe that the syntax rules out.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericArgument, Lifetime, PathArguments, PathSegment, Type};

use crate::syntax::crate_path::CratePath;
use crate::syntax::signature::{Passing, Signature};
use crate::syntax::tokens::ungroup_type;
use crate::syntax::{lifetimes, walk};

/// An entry for `Origin::attachments`, unless the function plainly is no stage.
pub(crate) fn attachment(krate: &CratePath, signature: &Signature) -> Option<TokenStream> {
    let (adapter, private) = (probes(signature)?, krate.private(Span::call_site()));
    Some(quote!({
        use #private::chain::{self as __chain, NoStage as _};
        #adapter
    }))
}

/// `None` for a function that plainly is no stage.
fn probes(signature: &Signature) -> Option<TokenStream> {
    let (first, further) = signature.params.split_first().filter(|_| !signature.is_async)?;
    let (way, value) = match first.passing() {
        Passing::Owned => (quote!(Owned), &first.ty),
        Passing::Shared(value) => (quote!(Shared), value),
        Passing::Exclusive(value) => (quote!(Exclusive), value),
    };
    let input = kind(signature, way, value)?;
    let further = further.iter().map(|param| further_kind(signature, &param.ty, &first.ty));
    let further = further.collect::<Option<Vec<_>>>()?;
    let params = quote!(#input, (#(#further,)*));

    let probe =
        |result, effect| quote!(__chain::StageProbe::<#params, #result, __chain::#effect, _>);
    let output = signature.output.as_ref().map(ungroup_type);
    let (mut replaces, mut keeps) = match output {
        None => (None, Some(probe(quote!(()), quote!(Keeps)))),
        Some(Type::Infer(_)) => {
            (Some(quote!(__chain::Guess::<#params>)), Some(probe(quote!(()), quote!(Keeps))))
        }
        Some(result) => {
            let written = nameable(signature, result)?;
            let keeps = (!is_familiar(result)).then(|| probe(written.clone(), quote!(Keeps)));
            (Some(probe(written, quote!(Replaces))), keeps)
        }
    };
    match first.passing() {
        Passing::Owned => keeps = None,
        Passing::Shared(_) => {}
        Passing::Exclusive(_) => replaces = None,
    }
    let is_guess = matches!(output, Some(Type::Infer(_)));
    let binds = match (replaces, keeps) {
        (None, None) => return None,
        (Some(only), None) | (None, Some(only)) if is_familiar(value) && !is_guess => {
            return Some(quote!(#only::ADAPTER));
        }
        (Some(only), None) | (None, Some(only)) => {
            quote!(#only::BIND, ::core::option::Option::None)
        }
        (Some(replaces), Some(keeps)) => quote!(#replaces::BIND, #keeps::BIND),
    };
    Some(quote! {
        ::core::option::Option::Some(
            &__chain::Adapter { binds: [#binds], blank: __chain::Blank::<#input>::BLANK },
        )
    })
}

/// Whether the type is, by its name, one that has a default and is neither `()` nor a `Result`.
fn is_familiar(ty: &Type) -> bool {
    const NAMES: [&str; 18] = [
        "str", "String", "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize",
        "u8", "u16", "u32", "u64", "u128", "usize",
    ];
    match ungroup_type(ty) {
        Type::Reference(text) => last_segment(&text.elem).is_some_and(|last| last.ident == "str"),
        ty => last_segment(ty).is_some_and(|last| NAMES.contains(&&*last.ident.to_string())),
    }
}

fn further_kind(signature: &Signature, ty: &Type, first: &Type) -> Option<TokenStream> {
    let is_tied = lifetime_of(ty).is_some_and(|name| lifetime_of(first) == Some(name));
    match Passing::of(ty) {
        Passing::Exclusive(_) => None,
        Passing::Shared(value) if is_tied => kind(signature, quote!(Tied), value),
        Passing::Shared(value) => kind(signature, quote!(Shared), value),
        Passing::Owned => match inside_option(ty).map(Passing::of) {
            Some(Passing::Shared(value)) => kind(signature, quote!(Optional), value),
            _ => kind(signature, quote!(Owned), ty),
        },
    }
}

fn kind(signature: &Signature, way: TokenStream, ty: &Type) -> Option<TokenStream> {
    nameable(signature, ty).map(|ty| quote!(__chain::#way<#ty>))
}

/// `ty` as a probe's argument, if it can be one. Elided lifetimes are inferred there.
fn nameable(signature: &Signature, ty: &Type) -> Option<TokenStream> {
    let for_ever = lifetimes::named("'static");
    let mut ty = lifetimes::substitute(ungroup_type(ty), &signature.lifetimes, &for_ever);
    let mut is_unnameable = matches!(ty, Type::TraitObject(_));
    walk::types(&mut ty, &mut |ty| {
        is_unnameable |= matches!(ty, Type::Infer(_) | Type::ImplTrait(_) | Type::Never(_));
        true
    });
    (!is_unnameable).then(|| ty.into_token_stream())
}

/// The name of a reference's lifetime.
fn lifetime_of(ty: &Type) -> Option<&Lifetime> {
    match ungroup_type(ty) {
        Type::Reference(reference) => reference.lifetime.as_ref().filter(|name| name.ident != "_"),
        _ => None,
    }
}

fn inside_option(ty: &Type) -> Option<&Type> {
    let last = last_segment(ty).filter(|last| last.ident == "Option")?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    match arguments.args.first()? {
        GenericArgument::Type(inner) => Some(inner),
        _ => None,
    }
}

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    let Type::Path(path) = ungroup_type(ty) else { return None };
    path.path.segments.last()
}
