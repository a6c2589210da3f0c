//! The macros of the install part.

use proc_macro2::TokenStream;

pub(crate) fn expand_install_sub(_input: TokenStream) -> TokenStream {
    ::quote::quote!(::core::compile_error!("not written yet"))
}

pub(crate) fn expand_reinstall_sub(_input: TokenStream) -> TokenStream {
    ::quote::quote!(::core::compile_error!("not written yet"))
}

pub(crate) fn expand_package(_input: TokenStream) -> TokenStream {
    ::quote::quote!(::core::compile_error!("not written yet"))
}

pub(crate) fn expand(_options: TokenStream, item: TokenStream) -> TokenStream {
    ::quote::quote!(::core::compile_error!("not written yet"); #item)
}
