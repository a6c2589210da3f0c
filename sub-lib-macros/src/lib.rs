//! The procedural macros of `sub-lib`. Depend on that crate: it documents them and re-exports them.
//!
//! The source has three floors. `syntax` reads the user's tokens, `shared` writes the output that
//! several macros need, and each other module holds a family of macros. Start at a family's
//! `mod.rs`, which shows an example. `syntax/spans.rs` explains `at` and `local`, which appear
//! everywhere, and `tests/snapshots` holds one whole expansion of each macro.

#![forbid(unsafe_code)]

mod chain;
mod defer;
mod install;
mod library;
mod middleware;
mod pipeline;
mod quote;
mod shared;
mod sub;
mod syntax;
#[cfg(test)]
mod tests;

use proc_macro::TokenStream;

use crate::syntax::cfg::{self, Position};

/// Declares the function-like macros. Users reach each through a `macro_rules!` of the same name in
/// `sub-lib`, which puts `[$crate]` before their tokens.
macro_rules! function_like {
    ($($name:ident => $expand:path as $position:ident,)*) => {
        $(
            #[doc(hidden)]
            #[proc_macro]
            pub fn $name(input: TokenStream) -> TokenStream {
                entry::$name(input.into()).into()
            }
        )*

        /// The macros as functions of `proc_macro2` tokens, which the tests can run outside the
        /// compiler.
        mod entry {
            use proc_macro2::TokenStream;

            use super::*;

            $(pub(crate) fn $name(input: TokenStream) -> TokenStream {
                cfg::call(stringify!($name), Position::$position, input, $expand)
            })*

            pub(crate) fn install(options: TokenStream, item: TokenStream) -> TokenStream {
                cfg::attribute("install", options, item, install::expand)
            }

            pub(crate) fn layer(options: TokenStream, item: TokenStream) -> TokenStream {
                cfg::attribute("layer", options, item, middleware::expand_layer)
            }

            pub(crate) fn remove_parameter_attributes(_: TokenStream, item: TokenStream) -> TokenStream {
                install::remove_parameter_attributes(item)
            }

            /// The attribute that `shared::placement` writes.
            pub(crate) fn unwrap_items(items: TokenStream, _: TokenStream) -> TokenStream {
                items
            }
        }
    };
}

function_like! {
    call => library::expand_call as Expression,
    capture_unroll => quote::expand_capture_unroll as Statements,
    chain => chain::expand as ItemOrExpression,
    curry => library::expand_curry as Expression,
    defer_sub => defer::expand as ItemOrExpression,
    inlinify => quote::expand_inlinify as Expression,
    install_sub => install::expand_install_sub as Expression,
    middleware => middleware::expand as ItemOrExpression,
    o => library::expand_o as Expression,
    package => install::expand_package as Item,
    pipeline => pipeline::expand as ItemOrExpression,
    quote_sub => quote::expand as ItemOrExpression,
    reinstall_sub => install::expand_reinstall_sub as Expression,
    run => library::expand_run as Expression,
    sig => sub::expand_sig as Type,
    sub => sub::expand as Expression,
    void => library::expand_void as Expression,
    y => library::expand_y as Expression,
}

// The attributes are documented on their re-exports in `sub-lib`, where the examples can run.

#[expect(missing_docs)]
#[proc_macro_attribute]
pub fn install(options: TokenStream, item: TokenStream) -> TokenStream {
    entry::install(options.into(), item.into()).into()
}

#[expect(missing_docs)]
#[proc_macro_attribute]
pub fn layer(options: TokenStream, item: TokenStream) -> TokenStream {
    entry::layer(options.into(), item.into()).into()
}

#[doc(hidden)]
#[proc_macro_attribute]
pub fn remove_parameter_attributes(options: TokenStream, item: TokenStream) -> TokenStream {
    entry::remove_parameter_attributes(options.into(), item.into()).into()
}

#[doc(hidden)]
#[proc_macro_attribute]
pub fn unwrap_items(options: TokenStream, item: TokenStream) -> TokenStream {
    entry::unwrap_items(options.into(), item.into()).into()
}
