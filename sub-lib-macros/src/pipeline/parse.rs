//! Reads and checks both forms.

use darling::FromMeta;
use proc_macro2::{Ident, Span, TokenStream};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, ReturnType, Token, Type};

use super::pipes::{self, Pipe, PipeCode};
use crate::syntax::errors::{Errors, error};
use crate::syntax::form::ItemHead;
use crate::syntax::options::{OptionValue, Options, peek_after_options};
use crate::syntax::tokens::ungroup_type;

pub(super) const EXPECTED_TYPES: &str = "expected the pipeline's types first, as in `<Context, Success, Error> first, second`, or a named `fn`";

/// `async <C, T, E> first, second`
pub(super) struct PipelineValue {
    /// The name of a type in the runtime's `on_success` module.
    pub(super) mode: Ident,
    pub(super) is_async: bool,
    /// The context's type, then those of success and error if they are written.
    pub(super) types: Vec<Type>,
    pub(super) pipes: Vec<Pipe>,
}

/// `pub fn name(..) -> R = first, second;`
pub(super) struct PipelineItem {
    pub(super) mode: Ident,
    pub(super) head: ItemHead,
    pub(super) output: Type,
    pub(super) pipes: Vec<Pipe>,
}

/// Whether the input is the item form. Attributes before `<` belong to a value form, which reports
/// them.
pub(super) fn is_item(input: &TokenStream) -> bool {
    peek_after_options(input, |input| {
        let after_attributes = input.fork();
        let has_types =
            Attribute::parse_outer(&after_attributes).is_ok() && starts_types(&after_attributes);
        ItemHead::peek(input) && !has_types
    })
}

fn starts_types(input: ParseStream) -> bool {
    input.peek(Token![<]) || input.peek(Token![async]) && input.peek2(Token![<])
}

impl PipelineValue {
    pub(super) fn parse(input: ParseStream) -> syn::Result<Self> {
        let mut errors = Errors::default();
        let mode = read_mode(&Options::parse_inner(input)?, &mut errors);
        if let Some(attribute) = Attribute::parse_outer(input)?.first() {
            errors.push(error(
                attribute,
                "an option for the whole pipeline is written `#![on_success = ..]`",
            ));
        }
        let read = |errors: &mut Errors| {
            let is_async = input.parse::<Option<Token![async]>>()?.is_some();
            let types = parse_types(input, errors)?;
            input.parse::<Option<Token![=]>>()?;
            let mut pipes = pipes::parse(input, errors)?;
            pipes::fit_closures(&mut pipes, is_async, 1, &[], errors);
            Ok(Self { mode, is_async, types, pipes })
        };
        let value = read(&mut errors);
        errors.finish_with(value)
    }
}

fn parse_types(input: ParseStream, errors: &mut Errors) -> syn::Result<Vec<Type>> {
    let Some(open) = input.parse::<Option<Token![<]>>()? else {
        return Err(syn::Error::new(input.span(), EXPECTED_TYPES));
    };
    let mut types: Vec<Type> = Vec::new();
    while input.parse::<Option<Token![>]>>()?.is_none() {
        types.push(input.parse()?);
        if !input.peek(Token![>]) && input.parse::<Option<Token![,]>>()?.is_none() {
            let message = "expected `,` or `>`: the types are written `<Context, Success, Error>`";
            return Err(syn::Error::new(input.span(), message));
        }
    }
    match types.first().map(ungroup_type) {
        None => errors
            .push(error(open, "expected the context's type, as in `<Context, Success, Error>`")),
        Some(Type::Reference(reference)) if reference.mutability.is_some() => {
            errors.push(error(
                reference,
                "write the context's type without `&mut`; each pipe borrows it",
            ));
        }
        Some(_) => {}
    }
    if let Some(extra) = types.get(3) {
        let message = "a pipeline has three types, `<Context, Success, Error>`; set its mode with `#![on_success = ..]`";
        errors.push(error(extra, message));
    }
    Ok(types)
}

impl PipelineItem {
    pub(super) fn parse(head: ItemHead, options: &Options, body: TokenStream) -> syn::Result<Self> {
        let mut errors = Errors::default();
        let mode = read_mode(options, &mut errors);
        if let Some(constness) = head.sig.constness {
            errors.push(error(constness, "a pipeline cannot run at compile time; remove `const`"));
        }
        let parsed = (|input: ParseStream| pipes::parse(input, &mut errors)).parse2(body);
        let mut pipes = errors.keep(parsed).unwrap_or_default();
        pipes::fit_closures(
            &mut pipes,
            head.sig.asyncness.is_some(),
            head.sig.inputs.len(),
            &head.off,
            &mut errors,
        );
        for pipe in &pipes {
            if let PipeCode::Missing(underscore) = pipe.code {
                let message = "a function's pipes cannot be set later; give this one its code, \
                               or use the value form, `pipeline! { <Context, Success, Error> .. }`";
                errors.push(error(underscore, message));
            }
        }
        let output = match &head.sig.output {
            ReturnType::Type(_, output) => Ok((**output).clone()),
            ReturnType::Default => Err(error(
                &head.sig.ident,
                "a pipeline needs a result type; add `-> Result<Option<T>, E>`",
            )),
        };
        let output = errors.finish_with(output)?;
        Ok(Self { mode, head, output, pipes })
    }
}

/// Reads the pipeline's `#![..]` options, and gives the name of the `on_success` type that they
/// choose.
fn read_mode(options: &Options, errors: &mut Errors) -> Ident {
    #[derive(Default, FromMeta)]
    struct PipelineOptions {
        on_success: Option<OptionValue>,
    }
    let written: PipelineOptions = options.read(&["on_success = value | return | throw"], errors);
    let modes = [("value", "Value"), ("return", "Return"), ("throw", "Throw")];
    let chosen =
        written.on_success.and_then(|value| errors.keep(value.choose("on_success", &modes)));
    Ident::new(chosen.unwrap_or("Value"), Span::call_site())
}
