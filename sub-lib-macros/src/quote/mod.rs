//! The macros of the quote part.

use proc_macro2::TokenStream;

pub(crate) fn expand(_input: TokenStream) -> TokenStream {
    ::quote::quote!(::core::compile_error!("not written yet"))
}

pub(crate) fn expand_inlinify(_input: TokenStream) -> TokenStream {
    ::quote::quote!(::core::compile_error!("not written yet"))
}

pub(crate) fn expand_capture_unroll(_input: TokenStream) -> TokenStream {
    ::quote::quote!(::core::compile_error!("not written yet"))
}
