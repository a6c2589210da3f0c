//! Ways to write the running value.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use crate::syntax::spans::at;

pub(super) fn lent_if(lends: bool, value: &TokenStream) -> TokenStream {
    let borrow = lends.then(|| quote_spanned!(at(value.span())=> &));
    quote!(#borrow #value)
}

/// One item as it is, and any other number as a tuple.
pub(super) fn tupled(items: Vec<TokenStream>, span: Span) -> TokenStream {
    match items.as_slice() {
        [only] => only.clone(),
        _ => quote_spanned!(span=> (#(#items),*)),
    }
}
