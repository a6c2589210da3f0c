//! `chain!`.
//!
//! ```text
//! chain!(fn(&str) -> String = add_uc, repeat(2))
//!
//! move |arg0: &str| -> String {
//!     let mut value = add_uc(arg0);
//!     let mut value = repeat(value, 2);
//!     value
//! }
//! ```
//!
//! [`parse`] reads the options and splits the stages. [`call`] finds where the running value goes
//! in each stage, with help from [`closure`] for closures. [`lending`] lets the compiler pass `&value` instead, which is
//! left out above. [`mod@expand`] writes the statements.

mod call;
mod closure;
mod direct;
mod expand;
mod lending;
mod mention;
mod parse;
mod running_value;

use proc_macro2::TokenStream;

use crate::syntax::form;

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    form::expand(input, "fn(&str) -> String = first, second", |invocation| {
        parse::Chain::read(invocation).map(expand::chain)
    })
}
