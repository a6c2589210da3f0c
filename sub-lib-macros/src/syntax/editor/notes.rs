//! What a parser notes for the editor while it reads one call.
//!
//! The notes belong to the thread, since syn's parsers can carry no state of ours.

use std::cell::RefCell;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;

#[derive(Default)]
pub(super) struct Notes {
    /// Statements in which the user's words complete to those that the macro knows.
    pub(super) offers: Vec<TokenStream>,
    /// A statement for each expression and type that was read.
    pub(super) copies: Vec<TokenStream>,
    /// The mistakes that the macro went past.
    pub(super) errors: Vec<syn::Error>,
}

thread_local! {
    /// `Some` only while a call is expanded for an editor.
    static NOTES: RefCell<Option<Notes>> = const { RefCell::new(None) };
}

impl Notes {
    pub(super) fn during(expand: impl FnOnce() -> TokenStream) -> (TokenStream, Self) {
        NOTES.set(Some(Self::default()));
        (expand(), NOTES.take().unwrap_or_default())
    }
}

pub(crate) fn is_in_editor() -> bool {
    NOTES.with_borrow(Option::is_some)
}

/// Gives the error back, except in an editor. There it is reported later, and the caller goes on.
pub(crate) fn tolerate(error: syn::Error) -> syn::Result<()> {
    NOTES.with_borrow_mut(|notes| match notes {
        Some(notes) => {
            notes.errors.push(error);
            Ok(())
        }
        None => Err(error),
    })
}

/// Keeps a copy of an expression, for the case that a mistake drops it from the output.
pub(super) fn keep_expression(code: &dyn ToTokens) {
    note(|notes| notes.copies.push(quote!(let _ = #code;)));
}

/// Does for a type what [`keep_expression`] does for an expression.
pub(crate) fn keep_type(ty: &dyn ToTokens) {
    note(|notes| notes.copies.push(quote!(let _: #ty;)));
}

/// Makes the `written` words complete to the `known` ones, each of which comes with the text that
/// hover shows. They become imports from a module that has a function for each known word.
pub(crate) fn offer<'a>(
    written: impl Iterator<Item = &'a Ident>,
    known: impl Iterator<Item = (&'a str, &'a str)>,
) {
    note(|notes| {
        let items = known.filter_map(|(word, usage)| {
            let (name, doc) = (item_name(word, Span::call_site())?, format!("`{usage}`"));
            Some(quote!(#[doc = #doc] pub fn #name() {}))
        });
        let items: TokenStream = items.collect();
        let written = written.filter_map(|word| item_name(&word.unraw().to_string(), word.span()));
        if !items.is_empty() {
            notes.offers.push(quote!({ mod options { #items } use options::{#(#written,)*}; }));
        }
    });
}

/// Makes `name` complete as an expression does, where the output would first declare or import it.
pub(crate) fn offer_values(name: &dyn ToTokens) {
    note(|notes| notes.offers.push(quote!(let _ = &#name;)));
}

/// A keyword becomes a raw name, but a few such as `crate` cannot.
fn item_name(word: &str, span: Span) -> Option<Ident> {
    let mut name: Ident =
        syn::parse_str(word).or_else(|_| syn::parse_str(&format!("r#{word}"))).ok()?;
    name.set_span(span);
    Some(name)
}

fn note(write: impl FnOnce(&mut Notes)) {
    NOTES.with_borrow_mut(|notes| notes.as_mut().map(write));
}
