//! `#[layer]` and `middleware!`.
//!
//! [`layer`] turns a function into a type that can be one step of a stack, and [`stack`] joins such
//! steps to an endpoint. Each opens with an example. Both write trait bounds from an [`explicit`]
//! signature.

mod explicit;
mod layer;
mod stack;

pub(crate) use layer::expand as expand_layer;
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
pub(crate) use stack::expand;

use crate::syntax::crate_path::CratePath;
use crate::syntax::spans::at;

/// The path of the runtime's hidden `middleware` module, with errors shown at `span`.
fn glue(krate: &CratePath, span: Span) -> TokenStream {
    let private = krate.private(span);
    quote_spanned!(at(span)=> #private::middleware)
}
