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
//!         __Body::add(n, borrowed_next(rest, ending), self.settings.0.clone())
//!     }
//! }
//!
//! // The layer's name, and the conversion of a stack into a `dyn Fn` (expand.rs).
//! impl DeclaredLayer for __layer_add<..> { .. }
//! impl Erase<dyn Fn(i32) -> i32, ..> for __layer_add<..> { .. }
//! ```
//!
//! [`parse`] reads the function into a [`Layer`], using [`setting`], [`generics`], [`next_param`]
//! and [`next_call`]. [`mod@expand`] then puts the pieces above together. This crate's
//! `src/tests/snapshots/layer.rs` has this expansion in full, and `layer_axum.rs` an async one.
//! For `#[layer(axum)]`, `axum.rs` first rewrites the function as an
//! ordinary layer.

#[cfg(feature = "axum")]
mod axum;
mod expand;
mod generics;
mod holder;
mod next_call;
mod next_param;
mod parse;
mod setting;
mod step;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::Attribute;
use syn::parse::{ParseStream, Parser};

use self::generics::{Generic, LayerGenerics};
use self::next_param::NextParam;
use self::setting::Setting;
use super::explicit::ExplicitSignature;
use crate::shared::placement;
use crate::syntax::crate_path::CratePath;
use crate::syntax::editor::notes::keep_item;
use crate::syntax::errors::{Errors, error, error_expression};
use crate::syntax::form::ItemHead;
use crate::syntax::options::{OptionValue, Options};
use crate::syntax::walk;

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
    next: NextParam,
    /// How many futures the macro puts around a call of `next`, besides that of the body.
    extra_futures: usize,
    /// Whether the body gives the future itself, although the head says `async`.
    returns_future: bool,
    /// The signature in `Next<fn(..) -> R>`, for a layer that passes on another signature than it
    /// takes.
    passed_on: Option<ExplicitSignature>,
    settings: Vec<Setting>,
}

#[derive(Default, darling::FromMeta)]
struct LayerOptions {
    #[darling(rename = "crate")]
    krate: Option<OptionValue>,
    axum: Option<OptionValue>,
    state: Option<OptionValue>,
    send: Option<OptionValue>,
}

pub(crate) fn expand(options: TokenStream, item: TokenStream) -> TokenStream {
    let Ok((head, body)) = parse_function.parse2(item.clone()) else {
        let message = "`#[layer]` goes on a function with a body, such as `fn log(n: i32, next: Next) -> i32 { .. }`";
        let error = syn::Error::new(Span::call_site(), message).into_compile_error();
        return quote!(#error #item);
    };
    keep_item(&item);
    let mut errors = Errors::default();
    let options = errors.keep(syn::parse2::<Options>(options)).unwrap_or_default();
    let written: LayerOptions =
        options.read(&["axum", "state", "send", "crate = path"], &mut errors);
    let krate = CratePath::from_option(written.krate, &mut errors);
    let layer = match (written.axum, written.state) {
        #[cfg(feature = "axum")]
        (Some(_), state) => axum::read(&krate, head.clone(), body, state.is_some()),
        #[cfg(not(feature = "axum"))]
        (Some(OptionValue(axum)), _) => Err(error(
            axum,
            "`#[layer(axum)]` needs a feature; add `features = [\"axum\"]` to `sub-lib` in Cargo.toml",
        )),
        (None, Some(OptionValue(state))) => {
            Err(error(state, "only an axum layer has a state; write `#[layer(axum, state)]`"))
        }
        (None, None) => Layer::read(&krate, head.clone(), body, written.send.is_some()),
    };
    if let (Some(OptionValue(send)), Ok(layer)) = (written.send, &layer)
        && (layer.call.signature.is_async || !layer.next.is_owned)
    {
        errors.push(error(
            send,
            "`send` is only for a plain layer that takes an `OwnedNext`; remove it",
        ));
    }
    items(&head, errors.finish_with(layer))
}

/// Declares the layer of a `middleware!` item.
pub(super) fn declare(krate: &CratePath, head: ItemHead, body: TokenStream) -> TokenStream {
    let mut layer = Layer::read(krate, head.clone(), body, false);
    // Rustc shows this name if a listed layer needs to own the item's `next`, which is borrowed.
    if let Ok(layer) = &mut layer {
        layer.next.rest =
            format_ident!("__Next_is_borrowed__write_the_value_form_for_an_OwnedNext");
    }
    items(&head, layer)
}

/// The items of a layer, or the errors and a stand-in.
fn items(head: &ItemHead, layer: syn::Result<Layer>) -> TokenStream {
    match layer {
        Ok(layer) => {
            let advice = "move_this_layer_out_of_the_impl_block";
            placement::outside_impl(&layer.krate, advice, layer.expand())
        }
        Err(error) => stand_in(head, error),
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
    let mut keep_used = TokenStream::new();
    walk::signature_types(&mut sig.clone(), &mut |ty| {
        if let syn::Type::Path(syn::TypePath { path, .. }) = ty
            && let Some(first) = path.segments.first().map(|first| &first.ident)
            && (first == "Next" || first == "OwnedNext")
        {
            keep_used.extend(quote!(use #first as _;));
        }
        true
    });
    let (name, errors) = (&sig.ident, error_expression(errors));
    quote!(#[allow(warnings)] #vis const #name: [(); #errors] = { #keep_used [] };)
}
