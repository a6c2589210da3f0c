//! Makes `#[layer]`, or `#[install]` alone, give one error inside an `impl` block.
//!
//! A macro cannot see where it stands, and in an `impl` block its output would give many errors. So
//! the output travels inside an attribute, on a single item that is illegal there:
//!
//! ```text
//! #[unwrap_items(the items)] impl __Misplaced {}
//! ```
//!
//! In a module or a function, the attribute replaces that item with the real ones. In an `impl` block,
//! rustc drops it first. Its error takes no message of ours, but names the macro that wrote the item.
//! So the runtime has a macro for each case, whose name is the advice.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::syntax::crate_path::CratePath;
use crate::syntax::editor::notes::is_in_editor;

/// `advice` is the name of the runtime's macro. A function that is not indented is taken to be in a
/// module, which saves the further expansions.
pub(crate) fn outside_impl(krate: &CratePath, advice: &str, items: TokenStream) -> TokenStream {
    if !proc_macro::is_available() || is_in_editor() || proc_macro::Span::call_site().column() <= 1
    {
        return items;
    }
    let (private, advice) =
        (krate.private(Span::call_site()), Ident::new(advice, Span::call_site()));
    quote!(#private::#advice! { #[#private::unwrap_items(#items)] })
}
