//! `#[layer]`: reads a function as a call, a `next` and settings.

mod body;
mod generics;
mod holder;
mod output;
mod setting;
mod step;

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::visit_mut::VisitMut;
use syn::{Attribute, FnArg, Lifetime, Pat, PathArguments, Safety, Type, TypePath};

use self::generics::{Generic, Generics};
use self::setting::Setting;
use super::contract::{Contract, ShowLifetimes};
use crate::syntax::form::ItemHead;
use crate::syntax::options::{Options, Value};
use crate::syntax::{CratePath, Errors, Param, Signature, error, error_expression, ungroup_type};

struct Layer {
    krate: CratePath,
    /// As written, but with a type parameter for each `impl Trait`.
    head: ItemHead,
    body: TokenStream,
    /// Those of the function, and after them those that its settings need.
    generics: Generics,
    own_generics: Vec<Generic>,
    /// The parameters before `next`, and the result. Its lifetimes are those that no bound names.
    call: Contract,
    /// The user's path to `Next`, without arguments.
    next: TypePath,
    /// The signature that `next` takes, if it is written.
    passed_on: Option<Contract>,
    settings: Vec<Setting>,
}

#[derive(Default, darling::FromMeta)]
struct LayerOptions {
    #[darling(rename = "crate")]
    krate: Option<Value>,
}

pub(crate) fn expand(options: TokenStream, item: TokenStream) -> TokenStream {
    let Ok((head, body)) = parse_function.parse2(item.clone()) else {
        let message = "`#[layer]` goes on a function with a body, such as `fn log(n: i32, next: Next) -> i32 { .. }`";
        let error = syn::Error::new(Span::call_site(), message).into_compile_error();
        return quote!(#error #item);
    };
    let mut errors = Errors::default();
    let options = errors.keep(syn::parse2::<Options>(options)).unwrap_or_default();
    let written: LayerOptions = options.read(&["crate = path"], &mut errors);
    let krate = CratePath::from_option(written.krate, &mut errors);
    declare(&krate, head, body, errors)
}

/// The items of a layer, or the errors and a stand-in.
pub(super) fn declare(
    krate: &CratePath,
    head: ItemHead,
    body: TokenStream,
    errors: Errors,
) -> TokenStream {
    match errors.finish_with(Layer::read(krate, head.clone(), body)) {
        Ok(layer) => layer.output(),
        Err(error) => stand_in(&head, error),
    }
}

fn parse_function(input: ParseStream) -> syn::Result<(ItemHead, TokenStream)> {
    let head = ItemHead::new(Attribute::parse_outer(input)?, input.parse()?, input.parse()?);
    match input.parse()? {
        TokenTree::Group(body)
            if matches!(body.delimiter(), Delimiter::Brace | Delimiter::None) =>
        {
            Ok((head, body.into_token_stream()))
        }
        other => Err(error(other, "expected a body")),
    }
}

/// A constant with the errors in its type. Whatever is done with it, nothing more is reported.
pub(super) fn stand_in(ItemHead { vis, sig, .. }: &ItemHead, errors: syn::Error) -> TokenStream {
    struct Imports(TokenStream);
    impl VisitMut for Imports {
        fn visit_path_mut(&mut self, path: &mut syn::Path) {
            if let Some(first) =
                path.segments.first().map(|first| &first.ident).filter(|first| *first == "Next")
            {
                self.0.extend(quote!(use #first as _;));
            }
        }
    }
    let mut imports = Imports(TokenStream::new());
    imports.visit_signature_mut(&mut sig.clone());
    let (name, errors, Imports(keep_used)) = (&sig.ident, error_expression(errors), imports);
    quote!(#[allow(warnings)] #vis const #name: [(); #errors] = { #keep_used [] };)
}

impl Layer {
    fn read(krate: &CratePath, mut head: ItemHead, body: TokenStream) -> syn::Result<Self> {
        let mut errors = Errors::default();
        check_kind(&head.sig, &mut errors);
        ShowLifetimes.visit_signature_mut(&mut head.sig);
        let mut generics = Generics::of(&head.sig.generics);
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
            errors.keep(body::check_next_is_not_called(&body, &binding.ident));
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
        let call = errors.finish_with(Contract::new(krate, &call))?;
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
        layer.hide_settings();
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
) -> syn::Result<Option<Contract>> {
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
    Contract::new(krate, &signature).map(Some)
}
