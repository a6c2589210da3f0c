//! `#[layer]`: reads a function as a call, a `next` and settings.

mod expand;
mod generics;
mod holder;
mod next_call;
mod parse;
mod setting;
mod step;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::visit_mut::VisitMut;
use syn::{Attribute, TypePath};

use self::generics::{Generic, LayerGenerics};
use self::setting::Setting;
use super::explicit::ExplicitSignature;
use crate::syntax::crate_path::CratePath;
use crate::syntax::errors::{Errors, error, error_expression};
use crate::syntax::form::ItemHead;
use crate::syntax::options::{OptionValue, Options};

struct Layer {
    krate: CratePath,
    /// As written, but with a type parameter for each `impl Trait`.
    head: ItemHead,
    body: TokenStream,
    /// Those of the function, and after them those that its settings need.
    generics: LayerGenerics,
    own_generics: Vec<Generic>,
    /// The parameters before `next`, and the result. Its lifetimes are those that no bound names.
    call: ExplicitSignature,
    /// The user's path to `Next`, without arguments.
    next: TypePath,
    /// The signature that `next` takes, if it is written.
    passed_on: Option<ExplicitSignature>,
    settings: Vec<Setting>,
}

#[derive(Default, darling::FromMeta)]
struct LayerOptions {
    #[darling(rename = "crate")]
    krate: Option<OptionValue>,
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
        Ok(layer) => layer.expand(),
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
