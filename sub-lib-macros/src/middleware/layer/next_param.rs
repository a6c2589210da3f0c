//! The parameter `next`: which one it is, and what a body may do with it.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Pat, Type, TypePath};

use super::generics::Generic;
use super::next_call;
use crate::middleware::glue;
use crate::syntax::crate_path::CratePath;
use crate::syntax::errors::{Errors, error};
use crate::syntax::signature::{Param, Signature};
use crate::syntax::spans::{at, local};
use crate::syntax::tokens::ungroup_type;
use crate::syntax::types;

pub(super) struct NextParam {
    pub(super) position: usize,
    /// The user's path to `Next` or `OwnedNext`. It may lead to axum's `Next`.
    pub(super) path: TypePath,
    pub(super) is_owned: bool,
    /// Whether the body may move it to another thread.
    is_send: bool,
    /// The name of the type parameter for the rest of the stack.
    pub(super) rest: Ident,
}

impl NextParam {
    /// Finds the parameter of `sig`, and checks how `body` uses it. `asks_send` is the option `send`.
    pub(super) fn read(
        sig: &syn::Signature,
        body: &TokenStream,
        asks_send: bool,
        errors: &mut Errors,
    ) -> syn::Result<Self> {
        let signature = Signature::of_item(sig);
        // Beside a `Next`, a type that is called `OwnedNext` is the user's own.
        let (is_owned, (position, path)) = match find(&signature, "Next")? {
            Some(found) => (false, found),
            None => (true, find(&signature, "OwnedNext")?.ok_or_else(|| missing(sig))?),
        };
        let is_send = signature.is_async || asks_send;
        let may_spawn = !(is_owned && is_send) && mentions_spawn(body.clone());
        // Only rustc can tell whether a spawn is wrong. If it is, the error shows this name.
        let rest = match (may_spawn, is_owned) {
            (false, _) => "__Next",
            (true, false) => "__Next_is_borrowed__write_OwnedNext_to_spawn_it",
            (true, true) => "__Next_is_Send_only_with_the_option_send",
        };
        let rest = Ident::new(rest, Span::call_site());
        if let Some(Param { pat: Some(Pat::Ident(binding)), .. }) = signature.params.get(position) {
            errors.keep(next_call::check_next_is_not_called(body, &binding.ident));
        }
        Ok(Self { position, path, is_owned, is_send, rest })
    }

    /// This crate's `Next` or `OwnedNext`, whatever the user's path leads to.
    pub(super) fn ty(&self, krate: &CratePath) -> TokenStream {
        let (root, span) = (krate.root(self.path.span()), at(self.path.span()));
        if self.is_owned {
            quote_spanned!(span=> #root::OwnedNext)
        } else {
            quote_spanned!(span=> #root::Next)
        }
    }

    /// A statement that keeps the user's import in use. Only a pattern can name a struct without
    /// knowing how many type arguments it takes. A `use` could too, but is ambiguous where a glob
    /// import in a function hides another `Next`.
    pub(super) fn mention(&self, krate: &CratePath) -> TokenStream {
        let (private, path, next) = (krate.private(Span::call_site()), &self.path, local("next"));
        let (root, glue) = (krate.root(Span::call_site()), glue(krate, Span::call_site()));
        let ours = path
            .path
            .segments
            .last()
            .map(|last| format_ident!("{}", last.ident, span = Span::call_site()));
        let written =
            quote!(#glue::WrittenNext(#next, ::core::marker::PhantomData::<#root::#ours<(), ()>>));
        quote!(let _ = |#next @ #path { .. }| #private::sub::Prefer(#written).infer();)
    }

    /// What the body may assume of the rest of the stack, besides that it is a handler.
    pub(super) fn bounds(&self, krate: &CratePath) -> TokenStream {
        let glue = glue(krate, Span::call_site());
        self.and_threads(if self.is_owned { quote!('static) } else { quote!(#glue::RestOfStack) })
    }

    /// What an `OwnedNext` needs of each part that it clones.
    pub(super) fn clone_bounds(&self) -> Option<TokenStream> {
        self.is_owned.then(|| self.and_threads(quote!(::core::clone::Clone + 'static)))
    }

    fn and_threads(&self, bounds: TokenStream) -> TokenStream {
        if self.is_send {
            quote!(#bounds + ::core::marker::Send + ::core::marker::Sync)
        } else {
            bounds
        }
    }
}

/// Whether the body has a name that starts with `spawn`.
fn mentions_spawn(body: TokenStream) -> bool {
    body.into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions_spawn(group.stream()),
        TokenTree::Ident(name) => name.to_string().starts_with("spawn"),
        _ => false,
    })
}

/// The position and the type of the parameter whose type is called `name`. If several types are, as
/// with `page: paging::Next`, it is the one that says `sub_lib`, or else the shortest, or else that of `next`.
fn find(signature: &Signature, name: &str) -> syn::Result<Option<(usize, TypePath)>> {
    let params = signature.params.iter().enumerate();
    let found: Vec<_> = params
        .filter_map(|(position, param)| match ungroup_type(&param.ty) {
            Type::Path(path) if types::is_named(&param.ty, &[name]) => Some((position, path)),
            _ => None,
        })
        .collect();
    let rank = |&&(position, path): &&(usize, &TypePath)| {
        let is_ours = path.path.segments.first().is_some_and(|first| first.ident == "sub_lib");
        (!is_ours, path.path.segments.len(), !is_called_next(&signature.params[position]))
    };
    let Some(&(position, path)) = found.iter().min_by_key(rank) else { return Ok(None) };
    let names = |ty: &TypePath| -> Vec<Ident> {
        ty.path.segments.iter().map(|segment| segment.ident.clone()).collect()
    };
    match found.iter().filter(|(_, other)| names(other) == names(path)).nth(1) {
        None => Ok(Some((position, path.clone()))),
        Some((_, second)) => Err(error(
            second,
            format!("a layer has one `{name}`; to call it twice, use that one again"),
        )),
    }
}

fn is_called_next(param: &Param) -> bool {
    matches!(&param.pat, Some(Pat::Ident(binding)) if binding.ident == "next")
}

fn missing(sig: &syn::Signature) -> syn::Error {
    let next = Generic::Type(Ident::new("Next", Span::call_site()));
    let is_meant = |param: &&Param| next.is_in(&param.ty) || is_called_next(param);
    match Signature::of_item(sig).params.iter().find(is_meant) {
        Some(param) => error(
            &param.pat,
            "write this parameter's type as just `Next`, or as `Next<fn(..) -> R>`",
        ),
        None => error(
            &sig.ident,
            "a layer needs a parameter `next: Next`, after the call's parameters and before its settings",
        ),
    }
}
