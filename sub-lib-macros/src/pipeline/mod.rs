//! `pipeline!`.
//!
//! The value form builds a `Pipeline`, whose pipes can be replaced later:
//!
//! ```text
//! pipeline! { <Order, Receipt, Refused> validate, audit: _ }
//!
//! let mut pipes = builder::<Order, Receipt, Refused>();
//! let pipe0 = pipes.pipe("validate", validate);
//! let pipe1 = pipes.missing("audit");
//! pipes.finish::<on_success::Value>(Then(pipe0, pipe1))
//! ```
//!
//! The item form is a plain function that calls each pipe in turn:
//!
//! ```text
//! pipeline! { fn check(order: &mut Order) -> Result<Option<Receipt>, Refused> = validate; }
//!
//! fn check(order: &mut Order) -> Result<Option<Receipt>, Refused> {
//!     let item = declared::<on_success::Value, ..>().item();
//!     let returned = run("validate", || validate(&mut *order));
//!     if let Break(result) = item.after("validate", returned) { return result; }
//!     item.finish()
//! }
//! ```
//!
//! [`parse`] reads either form, and calls [`pipes`] for the list. [`value`] or [`item`] then writes
//! the output, with help from [`closure`] for pipes that are closures.
//!
//! To add a `#![option]`, give it a field and a usage entry in `parse::read_mode`, which both forms
//! call. Carry it in `PipelineValue` and `PipelineItem`, and use it in [`value`] and [`item`]. A
//! pipeline with no pipes is written as `Default::default()`, so it needs the option too. The runtime
//! functions that the output calls are listed in `sub-lib/src/pipeline/glue.rs`. A value that a
//! pipeline must remember goes in the runtime's `PipeTable`, whose `only` and `looked_up_in` must copy it.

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
