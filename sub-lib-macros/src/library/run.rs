//! Calling at once: `run!` and `call!`.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Type};

use super::parse::CallByName;
use crate::syntax::crate_path::CratePath;
use crate::syntax::errors::{Errors, error};
use crate::syntax::signature::{MOST_PARAMS, Signature};
use crate::syntax::spans::{at, local, shown_at};
use crate::syntax::tokens::ungroup_expr;
use crate::syntax::{lifetimes, text};

pub(super) fn expand(krate: &CratePath, call: &CallByName) -> syn::Result<TokenStream> {
    match &call.signature {
        Some(signature) => spelled(krate, call, signature),
        None => inferred(krate, call),
    }
}

/// A call with a written signature, `name as fn(..)`.
fn spelled(
    krate: &CratePath,
    call: &CallByName,
    signature: &Signature,
) -> syn::Result<TokenStream> {
    let (expected, given) = (signature.params.len(), call.arguments.len());
    if expected != given {
        let span = call.arguments.get(expected).map_or(signature.span, Spanned::span);
        let message = format!(
            "the signature takes {}, but the call gives {given}",
            text::count(expected, "argument")
        );
        return Err(syn::Error::new(span, message));
    }
    let (private, dyn_type) = (krate.private(Span::call_site()), signature.dyn_type(krate));
    let [lib, name] = call.borrowed();
    let (code, names) = (local("code"), signature.argument_names());
    let types = signature.params.iter().map(|param| signature.erase_lifetimes(&param.ty));
    let values = &call.arguments;
    // The arguments stay outside the closure, where `?` and `.await` are the caller's.
    Ok(quote! {
        #private::library::run_spelled::<#dyn_type, (#(#types,)*), _>(
            #lib,
            #name,
            (#(#values,)*),
            |#code, (#(#names,)*)| #code(#(#names),*),
        )
    })
}

/// A call without a signature. The runtime builds one from the arguments' types and the
/// `=> Result`.
fn inferred(krate: &CratePath, call: &CallByName) -> syn::Result<TokenStream> {
    let mut errors = Errors::default();
    if let Some(extra) = call.arguments.get(MOST_PARAMS) {
        errors.push(error(
            extra,
            format!("a sub takes at most {MOST_PARAMS} arguments; group some of them in a struct"),
        ));
    }
    if let Some(result) = call.result.as_ref().filter(|result| lifetimes::borrows(result)) {
        let advice = "a borrowed result needs the whole signature: write `\"name\" as fn(&str) -> &str` \
                      and no `=>`, or write `'static`";
        errors.push(error(result, advice));
    }
    errors.finish()?;
    let private = krate.private(Span::call_site());
    let [lib, name] = call.borrowed();
    let result = call.result.clone().unwrap_or_else(|| Type::Verbatim(quote!(())));
    let arguments = call.arguments.iter().map(|argument| marked_by_passing(krate, argument));
    Ok(quote!(#private::library::run_inferred::<#result, _>(#lib, #name, (#(#arguments,)*))))
}

/// Wraps the argument in a type that says whether it is owned, a `&T` or a `&mut T`.
fn marked_by_passing(krate: &CratePath, argument: &Expr) -> TokenStream {
    let span = at(argument.span());
    let private = krate.private(span);
    // A variable is named twice rather than moved, so that a `&mut` in it is reborrowed.
    if is_place(argument) {
        return quote_spanned!(span=> #private::library::sort(&#argument).pass(#argument));
    }
    let value = shown_at(local("value"), span);
    quote_spanned!(span=> match (#argument) { #value => #private::library::sort(&#value).pass(#value) })
}

fn is_place(expr: &Expr) -> bool {
    match ungroup_expr(expr) {
        Expr::Path(_) => true,
        Expr::Field(field) => is_place(&field.base),
        _ => false,
    }
}
