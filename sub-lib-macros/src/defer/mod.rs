//! The macros of the defer part.

use proc_macro2::TokenStream;

pub(crate) fn expand(_input: TokenStream) -> TokenStream {
    ::quote::quote!(::core::compile_error!("not written yet"))
}
