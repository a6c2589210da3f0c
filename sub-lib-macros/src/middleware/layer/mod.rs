//! `#[layer]`.
//!
//! The parameters before `next` are the *call*, and those after it are the *settings*.
//!
//! ```text
//! #[layer]
//! fn add(n: i32, next: Next, amount: i32) -> i32 { next.call(n + amount) }
//!
//! // The constructor, which users call as `add(1)` (expand.rs).
//! fn add(amount: i32) -> Middleware<__layer_add<(i32, ..)>> { .. }
//!
//! // The holder, which keeps the settings (holder.rs).
//! struct __layer_add<Settings> { settings: Settings }
//!
//! // The user's function, made generic over the rest of the stack (step.rs).
//! impl __Body {
//!     fn add<N: Handler<(i32,), i32>>(n: i32, next: Next<.., N>, amount: i32) -> i32 { .. }
//! }
//!
//! // What a stack calls. It makes `next` and passes the settings (step.rs).
//! impl LayerStep<(i32,), i32, ..> for __layer_add<..> {
//!     fn run(&self, rest, ending, (n,)) -> i32 {
//!         __Body::add(n, sync_next(rest, ending), self.settings.0.clone())
//!     }
//! }
//!
//! // The layer's name, and the conversion of a stack into a `dyn Fn` (expand.rs).
//! impl DeclaredLayer for __layer_add<..> { .. }
//! impl Erase<dyn Fn(i32) -> i32, ..> for __layer_add<..> { .. }
//! ```
//!
//! [`parse`] reads the function into a [`Layer`], using [`setting`], [`generics`] and
//! [`next_call`]. [`mod@expand`] then puts the pieces above together. `tests/snapshots/layer.rs`
//! has this expansion in full.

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
    /// The function's head, with a type parameter in place of each `impl Trait`.
    head: ItemHead,
    body: TokenStream,
    /// The function's generics, followed by those that the macro adds for its settings.
    generics: LayerGenerics,
    /// The function's generics alone.
    own_generics: Vec<Generic>,
    /// The parameters before `next`, and the result. It declares only the lifetimes that no bound
    /// mentions, since only those can go in a `for<..>`.
    call: ExplicitSignature,
    /// The user's path to `Next`, without arguments.
    next: TypePath,
    /// The signature in `Next<fn(..) -> R>`, for a layer that passes on another signature than it
    /// takes.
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

/// Replaces a faulty layer with a constant of its name, whose type holds the errors. Rustc then
/// reports nothing about its uses. The constant also uses the import of `Next`, so that this raises
/// no warning.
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
