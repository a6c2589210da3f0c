//! Makes `#[layer]` inside an `impl` block give one error.
//!
//! A macro cannot see where it stands, and most of a layer's items are illegal in an `impl` block.
//! So they travel inside an attribute on a single such item:
//!
//! ```text
//! #[layer({ the items })] impl __Layer {}
//! ```
//!
//! In a module or a function, the attribute replaces that item with the real ones. In an `impl` block,
//! rustc drops it first, and tells the user to move the implementation out to a module.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::syntax::crate_path::CratePath;

/// The items of the layer `name`. A function that is not indented is taken to be in a module, which
/// saves the second expansion.
pub(super) fn wrap(krate: &CratePath, name: &Ident, items: TokenStream) -> TokenStream {
    if !proc_macro::is_available() || proc_macro::Span::call_site().column() <= 1 {
        return items;
    }
    let (private, carrier) =
        (krate.private(Span::call_site()), quote_spanned!(name.span()=> impl __Layer {}));
    quote!(#[#private::layer({ #items })] #carrier)
}

/// The items, if these are the options that [`wrap`] wrote.
pub(crate) fn unwrap(options: &TokenStream) -> Option<TokenStream> {
    match options.clone().into_iter().next()? {
        TokenTree::Group(items) if items.delimiter() == Delimiter::Brace => Some(items.stream()),
        _ => None,
    }
}
