//! `#[install]` on an `impl` block.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, ImplItem, ItemImpl, Meta};

use super::function::Function;
use super::instance::OwningImpl;
use super::options::{AttributeSite, InstallRequest};
use super::{arg, expand};
use crate::syntax::errors::{Errors, error};
use crate::syntax::off;
use crate::syntax::tokens::has_last_name;

pub(super) struct ImplBlock(ItemImpl);

impl Parse for ImplBlock {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        input.parse().map(Self)
    }
}

impl ImplBlock {
    pub(super) fn expand(self, options: TokenStream, errors: &mut Errors) -> TokenStream {
        let Self(mut block) = self;
        off::drop_entries(&mut block.generics.params);
        let outer = InstallRequest::read(options, AttributeSite::Block, errors);
        let owner = if outer.is_faulty {
            None
        } else {
            errors.keep(OwningImpl::new(&block, outer.generics.as_ref()))
        };
        let mut records = Vec::new();
        for item in &block.items {
            let Ok(function) = syn::parse2::<Function>(item.to_token_stream()) else { continue };
            let mut faults = Errors::default();
            for request in
                requests(&outer, &function, &mut faults).iter().filter(|request| !request.skip)
            {
                let Some(owner) = &owner else { continue };
                let record =
                    expand::record(request, &function, Some(owner)).map_err(with_skip_advice);
                records.extend(faults.keep(record));
            }
            // Each error gets the method's `#[cfg]`s, so that a method that is off raises none.
            for fault in faults.finish().err().into_iter().flatten() {
                records.extend([function.conditions(), fault.into_compile_error()]);
            }
        }
        let (has_further_install, has_macro) =
            (block.attrs.iter().any(is_install), arg::may_hold_macro(&block.attrs));
        for item in &mut block.items {
            let ImplItem::Fn(function) = item else { continue };
            // Another `#[install]` on the block has yet to read those of the methods.
            if !has_further_install {
                function.attrs.retain(|attr| !is_install(attr));
            }
            if !arg::has_attributes(&mut function.sig) {
                continue;
            }
            if has_macro || arg::may_hold_macro(&function.attrs) {
                arg::remove_later(&outer.krate, &mut function.attrs);
            } else {
                records.extend(arg::remove_now(&mut function.sig));
            }
        }
        quote!(#block #(#records)*)
    }
}

fn is_install(attr: &Attribute) -> bool {
    has_last_name(attr, "install")
}

/// One request for each `#[install]` on the function, or the block's own if it has none.
fn requests(
    outer: &InstallRequest,
    function: &Function,
    errors: &mut Errors,
) -> Vec<InstallRequest> {
    let mut lists: Vec<TokenStream> = Vec::new();
    for attr in function.attrs.iter().filter(|attr| is_install(attr)) {
        match &attr.meta {
            Meta::List(list) => lists.push(list.tokens.clone()),
            Meta::Path(_) => lists.push(TokenStream::new()),
            Meta::NameValue(_) => errors.push(error(attr, "write `#[install(as = name)]`")),
        }
    }
    if lists.is_empty() {
        lists.push(TokenStream::new());
    }
    let inherit = |inner: InstallRequest| InstallRequest {
        krate: outer.krate.clone(),
        into: outer.into.clone(),
        plugin: outer.plugin,
        reinstall: outer.reinstall || inner.reinstall,
        access: outer.access.max(inner.access),
        meta: [&inner.meta[..], &outer.meta].concat(),
        ..inner
    };
    lists
        .into_iter()
        .map(|list| inherit(InstallRequest::read(list, AttributeSite::InsideBlock, errors)))
        .collect()
}

fn with_skip_advice(faults: syn::Error) -> syn::Error {
    let mut errors = Errors::default();
    for fault in faults.clone() {
        errors.push(syn::Error::new(
            fault.span(),
            format!("{fault}, or mark the function `#[install(skip)]`"),
        ));
    }
    errors.finish().err().unwrap_or(faults)
}
