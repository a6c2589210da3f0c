//! `quote_sub!`, `inlinify!` and `capture_unroll!`.
//!
//! A quoted sub is a deferred sub whose generator evaluates the captures:
//!
//! ```text
//! quote_sub!(fn(age: u32) -> bool = [min = load()] { age >= min })
//! defer_sub!(fn(age: u32) -> bool = { let min = load(); move |age| age >= min })
//! ```
//!
//! This file reads the options, and [`body`] and [`captures`] read what follows the `=`.
//! [`mod@expand`] writes the generator, and `shared::deferred` writes the rest. An item may also
//! get a [`twin`] type, through which [`inlinify`] gives its captures other values.
//! `capture_unroll!` only writes a `let` for each capture.

mod body;
mod captures;
mod expand;
mod inlinify;
mod twin;

use darling::FromMeta;
use proc_macro2::TokenStream;
use syn::Block;
use syn::parse::{Parse, Parser};

use self::body::QuotedBody;
use self::captures::Captures;
use crate::shared::deferred::{argument_use, check};
use crate::syntax::crate_path::CratePath;
use crate::syntax::errors::{Errors, error};
use crate::syntax::form;
use crate::syntax::form::{Form, Invocation};
use crate::syntax::options::OptionValue;

const EXAMPLE: &str = "fn(age: u32) -> bool = [min] { age >= min }";

#[derive(Default, FromMeta)]
#[darling(default)]
struct QuoteOptions {
    package: Option<OptionValue>,
    no_install: bool,
    no_defer: bool,
}

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    form::expand(input, EXAMPLE, |invocation| {
        let mut errors = Errors::default();
        let usage = [check::PACKAGE_USAGE, "no_install", "no_defer"];
        let options: QuoteOptions = invocation.options.read(&usage, &mut errors);
        let package = check::package(options.package.as_ref(), &mut errors);
        check::form(&invocation.form, &mut errors);
        let body = QuotedBody::parse.parse2(invocation.body.clone());
        match &invocation.form {
            Form::Item(_) => check_item(&invocation, body.as_ref().ok(), &mut errors),
            Form::Value { signature, .. } => {
                for param in signature.params.iter().filter(|param| param.pat.is_none()) {
                    let message = "the body needs a name for this parameter; write `name: Type`, or `_: Type`";
                    errors.push(error(&param.ty, message));
                }
            }
        }
        let body = errors.finish_with(body)?;
        expand::quoted(&invocation, &options, package, &body)
    })
}

pub(crate) fn expand_inlinify(input: TokenStream) -> TokenStream {
    form::expand_expression(input, inlinify::expand)
}

pub(crate) fn expand_capture_unroll(input: TokenStream) -> TokenStream {
    let (_, input) = CratePath::split_off(input);
    Captures::parse.parse2(input).map_or_else(syn::Error::into_compile_error, |list| list.unroll())
}

fn check_item(invocation: &Invocation, body: Option<&QuotedBody>, errors: &mut Errors) {
    let misplaced = [
        ("no_install", "an item is installed only by `#[install]`; remove this option"),
        (
            "no_defer",
            "an item's captures cannot be evaluated before `main`; \
             remove this option, and call `undefer_all()` at start-up",
        ),
    ];
    for (name, message) in misplaced {
        if let Some(option) = invocation.options.find(name) {
            errors.push(error(option, message));
        }
    }
    let Some(QuotedBody { captures, .. }) = body else {
        return;
    };
    if let Ok(statements) = Block::parse_within.parse2(captures.unroll()) {
        errors.keep(argument_use::check_unused(&invocation.form, &statements));
    }
    for capture in captures.moved() {
        let name = &capture.name;
        errors.push(error(
            name,
            format!("an item has no variables to move in; write `{name} = value`"),
        ));
    }
}
