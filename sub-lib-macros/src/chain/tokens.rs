//! Ways to write the running value.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use crate::syntax::at;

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

/// The same variable, but a type error in this use of it points at `span`.
pub(super) fn placed_at(variable: &Ident, span: Span) -> TokenStream {
    let mut variable = variable.clone();
    variable.set_span(variable.span().located_at(span));
    variable.into_token_stream()
}
