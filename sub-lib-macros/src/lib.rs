//! The procedural macros of `sub-lib`. Depend on that crate: it documents them and re-exports them.

#![forbid(unsafe_code)]

mod chain;
mod defer;
mod install;
mod library;
mod middleware;
mod pipeline;
mod quote;
mod sub;
mod syntax;
#[cfg(test)]
mod tests;

use proc_macro::TokenStream;

/// Each of these is reached through a `macro_rules!` of the same name, which puts `[$crate]` first.
macro_rules! function_like {
    ($($name:ident => $expand:path,)*) => {$(
        #[doc(hidden)]
        #[proc_macro]
        pub fn $name(input: TokenStream) -> TokenStream {
            $expand(input.into()).into()
        }
    )*};
}

function_like! {
    call => library::expand_call,
    capture_unroll => quote::expand_capture_unroll,
    chain => chain::expand,
    curry => library::expand_curry,
    defer_sub => defer::expand,
    inlinify => quote::expand_inlinify,
    install_sub => install::expand_install_sub,
    middleware => middleware::expand,
    o => library::expand_o,
    package => install::expand_package,
    pipeline => pipeline::expand,
    quote_sub => quote::expand,
    reinstall_sub => install::expand_reinstall_sub,
    run => library::expand_run,
    sig => sub::expand_sig,
    sub => sub::expand,
    void => library::expand_void,
    y => library::expand_y,
}

// Their documentation stands on the re-exports in `sub-lib`, where its examples can run.

#[expect(missing_docs)]
#[proc_macro_attribute]
pub fn install(options: TokenStream, item: TokenStream) -> TokenStream {
    install::expand(options.into(), item.into()).into()
}

#[expect(missing_docs)]
#[proc_macro_attribute]
pub fn layer(options: TokenStream, item: TokenStream) -> TokenStream {
    middleware::expand_layer(options.into(), item.into()).into()
}
