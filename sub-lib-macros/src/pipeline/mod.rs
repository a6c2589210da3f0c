//! `pipeline!`.

mod closure;
mod item;
mod parse;
mod pipes;
mod value;

use proc_macro2::TokenStream;

use crate::syntax::form::{self, Form};
use crate::syntax::{CratePath, function_like};

const EXAMPLE: &str = "fn name(order: &mut Order) -> Result<Option<T>, E> = first, second;";

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    if !parse::is_item(CratePath::split_off(input.clone()).1) {
        return function_like(input, |krate, input| {
            Ok(value::expand(krate, &parse::Value::parse(input)?))
        });
    }
    form::expand(input, EXAMPLE, |invocation| match invocation.form {
        Form::Item(head) => {
            let item = parse::Item::parse(*head, &invocation.options, invocation.body)?;
            Ok(item::expand(&invocation.krate, item))
        }
        Form::Value { signature, .. } => {
            Err(syn::Error::new(signature.span, parse::EXPECTED_TYPES))
        }
    })
}
