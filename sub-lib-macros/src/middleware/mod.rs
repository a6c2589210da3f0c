//! `#[layer]` and `middleware!`.

mod explicit;
mod layer;
mod stack;

pub(crate) use layer::expand as expand_layer;
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
pub(crate) use stack::expand;

use crate::syntax::crate_path::CratePath;
use crate::syntax::spans::at;

/// The runtime's glue for this part, placed at `span`.
fn glue(krate: &CratePath, span: Span) -> TokenStream {
    let private = krate.private(span);
    quote_spanned!(at(span)=> #private::middleware)
}
