//! `pipeline!`.

mod closure;
mod item;
mod parse;
mod pipes;
mod value;

use proc_macro2::TokenStream;

use crate::syntax::crate_path::CratePath;
use crate::syntax::form;
use crate::syntax::form::Form;

const EXAMPLE: &str = "fn name(order: &mut Order) -> Result<Option<T>, E> = first, second;";

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    if !parse::is_item(&CratePath::split_off(input.clone()).1) {
        return form::expand_expression(input, |krate, input| {
            Ok(value::expand(krate, &parse::PipelineValue::parse(input)?))
        });
    }
    form::expand(input, EXAMPLE, |invocation| match invocation.form {
        Form::Item(head) => {
            let item = parse::PipelineItem::parse(*head, &invocation.options, invocation.body)?;
            Ok(item::expand(&invocation.krate, item))
        }
        Form::Value { signature, .. } => {
            Err(syn::Error::new(signature.span, parse::EXPECTED_TYPES))
        }
    })
}
