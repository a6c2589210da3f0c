//! What lets a sub serve as a named stage of a chain.

use proc_macro2::TokenStream;
use quote::quote;

use super::{CratePath, Signature};

/// A constant expression for `Origin::stage`. Every type in `signature` is written out.
pub(crate) fn adapter(_krate: &CratePath, _signature: &Signature) -> TokenStream {
    quote!(::core::option::Option::None)
}
