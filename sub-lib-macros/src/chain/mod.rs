//! `chain!`.

mod call;
mod closure;
mod expand;
mod parse;
mod running_value;

use proc_macro2::TokenStream;

use crate::syntax::form;

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    form::expand(input, "fn(&str) -> String = first, second", |invocation| {
        parse::Chain::read(invocation).map(expand::chain)
    })
}
