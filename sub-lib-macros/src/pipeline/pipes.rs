//! Reads and checks the list of pipes, which both forms share.

use std::collections::HashMap;

use proc_macro2::{Ident, Span};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Expr, ExprField, ExprMethodCall, LitStr, Member, Token};

use super::closure;
use crate::syntax::editor::code;
use crate::syntax::errors::{Errors, error};
use crate::syntax::tokens::{closure_parameters, is_self, ungroup_expr};
use crate::syntax::{off, text};

pub(super) struct Pipe {
    pub(super) name: String,
    /// Where the name is written.
    pub(super) span: Span,
    pub(super) code: PipeCode,
}

pub(super) enum PipeCode {
    Given(Box<Expr>),
    /// `name: _`, whose code is set later.
    Missing(Token![_]),
    /// The same pipe as at this earlier position.
    Again(usize),
}

/// A pipe as it is written, before it is compared with the earlier ones.
struct WrittenPipe {
    pipe: Pipe,
    has_label: bool,
}

/// Reads the pipes. It returns an error only if it cannot read on; other mistakes go to `errors`.
pub(super) fn parse(input: ParseStream, errors: &mut Errors) -> syn::Result<Vec<Pipe>> {
    let mut list: Vec<WrittenPipe> = Vec::new();
    let mut first_places = HashMap::new();
    while off::skip_entries(input, |input| parse_pipe(input, &mut Errors::default()))? {
        if let Some(mut written) = parse_pipe(input, errors)? {
            let first = *first_places.entry(written.pipe.name.clone()).or_insert(list.len());
            match list.get(first) {
                Some(earlier) if written.repeats(earlier) => {
                    written.pipe.code = PipeCode::Again(first)
                }
                Some(_) => errors.push(written.pipe.given_twice()),
                None => {}
            }
            list.push(written);
        }
        parse_separator(input)?;
    }
    Ok(list.into_iter().map(|written| written.pipe).collect())
}

fn parse_separator(input: ParseStream) -> syn::Result<()> {
    let span = input.span();
    let has_comma = input.parse::<Option<Token![,]>>()?.is_some();
    let has_semicolon = input.parse::<Option<Token![;]>>()?.is_some();
    if input.is_empty() || has_comma && !has_semicolon {
        return Ok(());
    }
    Err(syn::Error::new(span, "expected `,` between pipes"))
}

/// Gives `None` for a pipe that lacks a name or code, after it has added the mistake to `errors`.
fn parse_pipe(input: ParseStream, errors: &mut Errors) -> syn::Result<Option<WrittenPipe>> {
    if input.peek(Token![#]) && input.peek2(Token![!]) {
        return Err(
            input.error("`#![..]` sets an option for the whole, and goes first in the macro")
        );
    }
    if let Some(attribute) = Attribute::parse_outer(input)?.first() {
        errors.push(error(
            attribute,
            "a pipe takes no attribute but `#[cfg]`, and no doc comment; remove this",
        ));
    }
    if input.peek(Token![.]) && input.peek2(syn::Ident) {
        return Err(input.error(
            "a pipeline has no running value to call a method on; write the method as `Type::method`",
        ));
    }
    if let Some((name, span)) = parse_label(input)? {
        let code = if input.peek(Token![_]) {
            PipeCode::Missing(input.parse()?)
        } else if input.is_empty() || input.peek(Token![,]) {
            errors.push(syn::Error::new(
                span,
                "expected this pipe's code after the `:`, or `_` to set it later",
            ));
            return Ok(None);
        } else {
            PipeCode::Given(Box::new(code::expression(input)?))
        };
        return Ok(Some(WrittenPipe { pipe: Pipe { name, span, code }, has_label: true }));
    }
    let code = Box::new(code::expression(input)?);
    Ok(errors.keep(own_name(&code)).map(|ident| {
        let pipe = Pipe {
            name: ident.unraw().to_string(),
            span: ident.span(),
            code: PipeCode::Given(code),
        };
        WrittenPipe { pipe, has_label: false }
    }))
}

/// Reads `name:` or `"name":`.
fn parse_label(input: ParseStream) -> syn::Result<Option<(String, Span)>> {
    if !input.peek2(Token![:]) || input.peek2(Token![::]) {
        return Ok(None);
    }
    let label = if input.peek(LitStr) {
        let text: LitStr = input.parse()?;
        (text.value(), text.span())
    } else if input.peek(Ident::peek_any) {
        let ident = Ident::parse_any(input)?;
        (ident.unraw().to_string(), ident.span())
    } else if input.peek(Token![::]) {
        return Ok(None);
    } else {
        return Err(input.error("a pipe's name is an identifier or a string"));
    };
    input.parse::<Token![:]>()?;
    Ok(Some(label))
}

/// The name of a pipe without a label, which is the last segment of its path.
fn own_name(code: &Expr) -> syn::Result<Ident> {
    let advice = match ungroup_expr(code) {
        Expr::Path(path) => match path.path.segments.last() {
            Some(last) => return Ok(last.ident.clone()),
            None => "expected a pipe",
        },
        Expr::Assign(assign) => {
            return Err(error(assign.eq_token, "write `name: code`, with a colon"));
        }
        Expr::Field(ExprField { base, member: Member::Named(name), .. }) if is_self(base) => {
            let field = format!("name a field that holds code: `{name}: self.{name}`");
            return Err(error(code, format!("write a method as `Self::{name}`, or {field}")));
        }
        Expr::MethodCall(ExprMethodCall { receiver, method, .. }) if is_self(receiver) => {
            let result = format!("name what this call returns: `{method}: self.{method}(..)`");
            return Err(error(code, format!("write a method as `Self::{method}`, or {result}")));
        }
        Expr::Call(_) => {
            "write a function without arguments, or name what this call returns: `name: make(..)`"
        }
        Expr::Try(_) => "write the pipe without `?`; an error always stops a pipeline",
        Expr::Await(_) => "write the pipe without `.await`; an `async` pipeline awaits each pipe",
        Expr::Infer(_) => "a missing pipe needs a name; write `name: _`",
        Expr::Lit(_) => {
            "expected a pipe; a name is followed by its code, as in `\"name\": code` or `\"name\": _`"
        }
        _ => "this pipe needs a name; write `name: ` before it",
    };
    Err(error(code, advice))
}

impl WrittenPipe {
    /// Whether this pipe, which has the name of `earlier`, means to run that one again. Otherwise
    /// the two names clash.
    fn repeats(&self, earlier: &Self) -> bool {
        match (&self.pipe.code, &earlier.pipe.code) {
            (PipeCode::Missing(_), PipeCode::Missing(_)) => true,
            (PipeCode::Given(code), _)
                if !self.has_label && earlier.has_label && is_one_word(code) =>
            {
                true
            }
            (PipeCode::Given(code), PipeCode::Given(first)) if !self.has_label => {
                code.to_token_stream().to_string() == first.to_token_stream().to_string()
            }
            _ => false,
        }
    }
}

fn is_one_word(code: &Expr) -> bool {
    matches!(ungroup_expr(code), Expr::Path(path) if path.qself.is_none() && path.path.get_ident().is_some())
}

impl Pipe {
    fn given_twice(&self) -> syn::Error {
        let message = format!(
            "there is already a pipe `{}`; give this one another name, or write the name alone to run that one again",
            self.name.escape_debug(),
        );
        syn::Error::new(self.span, message)
    }
}

/// Drops each closure's parameters that are off, and checks that it takes `arguments` values and is
/// async only if the pipeline is. `off` has the positions of the pipeline's parameters that are
/// off.
pub(super) fn fit_closures(
    pipes: &mut [Pipe],
    is_async: bool,
    arguments: usize,
    off: &[usize],
    errors: &mut Errors,
) {
    for pipe in pipes {
        let PipeCode::Given(code) = &mut pipe.code else { continue };
        let Some(closure) = closure::find_mut(code) else { continue };
        off::fit_closure(closure, arguments, off);
        if let Some(keyword) = closure.asyncness.filter(|_| !is_async) {
            errors.push(error(
                keyword,
                "an `async` pipe needs an `async` pipeline; write `async` before its `<` or `fn`",
            ));
        }
        if closure.inputs.len() != arguments {
            let message = format!(
                "each pipe of this pipeline takes {}; write `_` for one that it ignores",
                text::count(arguments, "argument")
            );
            errors.push(error(closure_parameters(closure), message));
        }
    }
}
