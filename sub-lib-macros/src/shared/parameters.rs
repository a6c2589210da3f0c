//! Gives each parameter of a generated function a name by which its body can use the whole value.

use proc_macro2::Ident;
use quote::ToTokens;
use syn::{FnArg, Pat, PatIdent};

use crate::syntax::spans::argument_name;

/// The name of a pattern that is just `name` or `mut name`.
pub(crate) fn plain_name(pat: &Pat) -> Option<Ident> {
    match pat {
        Pat::Ident(PatIdent { by_ref: None, subpat: None, ident, .. }) => Some(ident.clone()),
        _ => None,
    }
}

/// Replaces each pattern that is not a plain name with `hidden(position)`, and gives all the names.
/// Plain names stay as written, because the user's code in the body may use them.
pub(crate) fn name_patterns(sig: &mut syn::Signature, hidden: fn(usize) -> Ident) -> Vec<Ident> {
    name_each(sig, &|position, pat| plain_name(pat).unwrap_or_else(|| bind(pat, hidden(position))))
}

/// Names the parameters of a function that only passes them on, and gives the names. It drops
/// `mut`, which would be unused, and replaces a `_name`, whose use Clippy would report.
pub(crate) fn name_for_forwarding(sig: &mut syn::Signature) -> Vec<Ident> {
    name_each(sig, &|position, pat| {
        let name = match &*pat {
            Pat::Ident(own) if !own.ident.to_string().starts_with('_') => own.ident.clone(),
            _ => argument_name(position),
        };
        bind(pat, name)
    })
}

fn name_each(sig: &mut syn::Signature, name: &dyn Fn(usize, &mut Pat) -> Ident) -> Vec<Ident> {
    let names = sig.inputs.iter_mut().enumerate().map(|(position, input)| match input {
        FnArg::Receiver(receiver) => receiver.self_token.into(),
        FnArg::Typed(typed) => name(position, &mut typed.pat),
    });
    names.collect()
}

fn bind(pat: &mut Pat, name: Ident) -> Ident {
    *pat = Pat::Verbatim(name.to_token_stream());
    name
}
