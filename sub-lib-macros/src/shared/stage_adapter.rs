//! Writes the adapter that lets a run-time `Chain` use a sub as a stage, by name.
//!
//! For `fn repeat(text: &str, times: usize) -> String`, the adapter is
//!
//! ```text
//! StageProbe::<Shared<str>, (Owned<usize>,), String, Replaces, _>::ADAPTER
//! ```
//!
//! The macro only says how each parameter is passed. The runtime's probe judges the types, and
//! falls back to `NoStage` if they do not suit a stage. Every `#[install]` pays for its probes in
//! build time, so a probe is left out when the syntax already shows that it would fail.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Lifetime, Type};

use crate::syntax::crate_path::CratePath;
use crate::syntax::signature::{Passing, Signature};
use crate::syntax::tokens::ungroup_type;
use crate::syntax::{lifetimes, types, walk};

/// The entries for `Origin::attachments`. There are none if the signature shows that the sub cannot be
/// a stage.
pub(crate) fn attachments(krate: &CratePath, signature: &Signature) -> Vec<TokenStream> {
    let Some(adapter) = probes(signature) else { return Vec::new() };
    let private = krate.private(Span::call_site());
    let adapter = quote!({
        use #private::chain::{self as __chain, NoStage as _};
        #adapter
    });
    let further = (1..signature.params.len()).filter(|_| cfg!(any(test, feature = "serde")));
    [adapter]
        .into_iter()
        .chain(further.filter_map(|index| obstacle_note(krate, signature, index)))
        .collect()
}

/// Has the compiler find out why a spec cannot supply a further parameter, so that a refusal can say
/// so. A familiar type always can be supplied.
fn obstacle_note(krate: &CratePath, signature: &Signature, index: usize) -> Option<TokenStream> {
    let ty = &signature.params[index].ty;
    let lent = types::lent(ty);
    // A chain stores a `&[T]` as a `Vec<T>`, which has each of the traits if `T` has it.
    let mut item = lent.unwrap_or(ty);
    if let Type::Slice(slice) = item {
        item = &slice.elem;
    }
    while let Some(inner) = types::inside("Option", item).or(types::inside("Vec", item)) {
        item = inner;
    }
    if types::is_named(item, &["Path"]) || is_familiar(item) {
        return None;
    }
    let (item, private) = (nameable(signature, item)?, krate.private(Span::call_site()));
    let bounds = quote!(__chain::BoundsOf::<#item>);
    let clone = lent.is_none().then(|| quote!(#bounds::CLONE));
    Some(quote!({
        use #private::chain::{self as __chain, LacksBound as _};
        ::core::option::Option::Some(&const {
            __chain::ParameterNote::Obstacle(
                #index,
                __chain::first_obstacle(&[#bounds::DECODE, #bounds::SHARE, #clone]),
            )
        })
    }))
}

/// A stage either replaces the running value with its result, or keeps the value. This writes a
/// probe for each of the two that the signature allows.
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
    // A function that consumes the value cannot keep it, and one that edits it in place does not
    // replace it.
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

/// Whether the name shows that the type has a default, and is neither `()` nor a `Result`. Such a
/// type needs fewer probes.
fn is_familiar(ty: &Type) -> bool {
    const NAMES: [&str; 18] = [
        "str", "String", "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize",
        "u8", "u16", "u32", "u64", "u128", "usize",
    ];
    match ungroup_type(ty) {
        Type::Reference(text) => types::is_named(&text.elem, &["str"]),
        ty => types::is_named(ty, &NAMES),
    }
}

/// The marker for a parameter after the first, or `None` if a stage cannot have that parameter.
fn further_kind(signature: &Signature, ty: &Type, first: &Type) -> Option<TokenStream> {
    let is_tied = lifetime_of(ty).is_some_and(|name| lifetime_of(first) == Some(name));
    match Passing::of(ty) {
        Passing::Exclusive(_) => None,
        Passing::Shared(value) if is_tied => kind(signature, quote!(Tied), value),
        Passing::Shared(value) => kind(signature, quote!(Shared), value),
        Passing::Owned => match types::inside("Option", ty).map(Passing::of) {
            Some(Passing::Shared(value)) => kind(signature, quote!(Optional), value),
            _ => kind(signature, quote!(Owned), ty),
        },
    }
}

fn kind(signature: &Signature, way: TokenStream, ty: &Type) -> Option<TokenStream> {
    nameable(signature, ty).map(|ty| quote!(__chain::#way<#ty>))
}

/// Writes `ty` as a probe's type argument, or gives `None` if it cannot be one.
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
