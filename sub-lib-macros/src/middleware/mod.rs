//! The macros of the middleware part.

use proc_macro2::TokenStream;

pub(crate) fn expand(_input: TokenStream) -> TokenStream {
    ::quote::quote!(::core::compile_error!("not written yet"))
}

pub(crate) fn expand_layer(_options: TokenStream, item: TokenStream) -> TokenStream {
    ::quote::quote!(::core::compile_error!("not written yet"); #item)
}
