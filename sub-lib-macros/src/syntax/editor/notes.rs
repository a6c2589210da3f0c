//! What a parser notes for the editor while it reads one call.
//!
//! The notes belong to the thread, since syn's parsers can carry no state of ours.

use std::cell::RefCell;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

#[derive(Default)]
pub(super) struct Notes {
    /// Statements in which the user's words complete to those that the macro knows.
    pub(super) offers: TokenStream,
    /// A statement for each expression and type that was read.
    pub(super) copies: TokenStream,
    /// The mistakes that the macro went past.
    pub(super) errors: TokenStream,
}

thread_local! {
    /// `Some` only while a call is expanded for an editor.
    static NOTES: RefCell<Option<Notes>> = const { RefCell::new(None) };
}

impl Notes {
    pub(super) fn during(expand: &dyn Fn() -> TokenStream) -> (TokenStream, Self) {
        NOTES.set(Some(Self::default()));
        (expand(), NOTES.take().unwrap_or_default())
    }
}

pub(crate) fn is_in_editor() -> bool {
    NOTES.with_borrow(Option::is_some)
}

/// Gives the error back, except in an editor. There it is reported later, and the caller goes on.
pub(crate) fn tolerate(error: syn::Error) -> syn::Result<()> {
    note(|notes| &mut notes.errors, &|| error.to_compile_error());
    if is_in_editor() { Ok(()) } else { Err(error) }
}

/// Keeps a copy of an expression, for the case that a mistake drops it from the output.
pub(super) fn keep_expression(code: &dyn ToTokens) {
    note(|notes| &mut notes.copies, &|| quote!(let _ = #code;));
}

/// Does for a type what [`keep_expression`] does for an expression.
pub(crate) fn keep_type(ty: &dyn ToTokens) {
    note(|notes| &mut notes.copies, &|| quote!(let _: #ty;));
}

/// Does for an item what [`keep_expression`] does for an expression.
pub(crate) fn keep_item(item: &TokenStream) {
    note(|notes| &mut notes.copies, &|| item.clone());
}

/// Makes the `written` words complete to the `known` ones, each of which comes with the text that
/// hover shows. They become imports from a module that has a function for each known word.
pub(crate) fn offer(written: &[&Ident], known: &[(&str, &str)]) {
    if !is_in_editor() || known.is_empty() {
        return;
    }
    let (mut items, mut imports) = (TokenStream::new(), TokenStream::new());
    for forms in known.chunk_by(|first, second| first.0 == second.0) {
        if let Some(name) = item_name(forms[0].0, Span::call_site()) {
            let docs = forms.iter().map(|(_, usage)| format!("`{usage}`\n"));
            items.extend(quote!(#(#[doc = #docs])* pub fn #name() {}));
        }
    }
    for word in written {
        if let Some(name) = item_name(&word.to_string(), word.span()) {
            imports.extend(quote!(#name,));
        }
    }
    note(
        |notes| &mut notes.offers,
        &|| quote!({ mod options { #items } use options::{#imports}; }),
    );
}

/// Makes `name` complete as an expression does, where the output would first declare or import it.
pub(crate) fn offer_values(name: &dyn ToTokens) {
    note(|notes| &mut notes.offers, &|| quote!(let _ = &#name;));
}

/// Makes an expression from an attribute complete in a function that precedes the item. Rust-analyzer
/// looks at the first copy, and completes nothing in an attribute, nor `<Type>::` in a `static`.
pub(crate) fn offer_in_function(code: &dyn ToTokens, ty: &dyn ToTokens) {
    note(|notes| &mut notes.offers, &|| quote!({ fn __offer() -> #ty { #code } }));
}

/// A keyword becomes a raw name, but a few such as `crate` cannot.
fn item_name(word: &str, span: Span) -> Option<Ident> {
    let mut name: Ident =
        syn::parse_str(word).or_else(|_| syn::parse_str(&format!("r#{word}"))).ok()?;
    name.set_span(span);
    Some(name)
}

/// Adds a statement to one part of the notes. Under the compiler it is never written.
fn note(part: fn(&mut Notes) -> &mut TokenStream, statement: &dyn Fn() -> TokenStream) {
    NOTES.with_borrow_mut(|notes| notes.as_mut().map(|notes| part(notes).extend(statement())));
}
