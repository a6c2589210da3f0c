//! Reads and checks a stack's signature, its layers and its endpoint.

use syn::parse::{Parse, ParseStream, Parser};
use syn::{Expr, ExprClosure, Token};

use super::Stack;
use crate::middleware::explicit::ExplicitSignature;
use crate::syntax::editor::code;
use crate::syntax::errors::{Errors, error};
use crate::syntax::form::{Form, Invocation};
use crate::syntax::options::Options;
use crate::syntax::signature::Signature;
use crate::syntax::tokens::ungroup_expr;
use crate::syntax::{lifetimes, off, walk};

#[derive(Default, darling::FromMeta)]
struct NoOptions {}

impl Stack {
    pub(super) fn parse(
        Invocation { krate, options, form, body }: &Invocation,
    ) -> syn::Result<Self> {
        let mut errors = Errors::default();
        options.read::<NoOptions>(&[], &mut errors);
        let mut signature = form.signature();
        signature.map_types(|ty| {
            let mut ty = ty.clone();
            walk::types(&mut ty, &mut lifetimes::reveal_in_cow);
            ty
        });
        match form {
            Form::Value { name: Some(name), .. } => errors.push(error(
                name,
                "`middleware!` takes no name; install the stack with `lib.install(name, stack.into_sub())`",
            )),
            Form::Value { .. } => drop(errors.keep(signature.check_erasable())),
            Form::Item(head) => {
                errors.keep(signature.check_arity());
                if let Some(constness) = head.sig.constness {
                    errors.push(error(constness, "a stack is linked at run time; remove `const`"));
                }
                signature.map_types(|ty| walk::take_impl_traits(ty).0);
            }
        }
        let explicit = errors.keep(ExplicitSignature::new(krate, &signature));
        let list = (|input: ParseStream| parse_list(input, &mut errors)).parse2(body.clone());
        if let Ok((layers, endpoint)) = &list {
            check_closures(layers, endpoint.as_ref(), &signature, &mut errors);
        }
        let (layers, endpoint) = errors.finish_with(list)?;
        let explicit = explicit
            .map_or_else(|| ExplicitSignature::new(krate, &signature), Ok)?
            .with_fresh_lifetimes();
        Ok(Self { krate: krate.clone(), explicit, layers, endpoint })
    }
}

fn parse_list(input: ParseStream, errors: &mut Errors) -> syn::Result<(Vec<Expr>, Option<Expr>)> {
    let mut layers = Vec::new();
    while off::skip_entries(input, Expr::parse)? && !input.peek(Token![=>]) {
        Options::parse_outer(input)?.read::<NoOptions>(&[], errors);
        if input.peek(Token![,]) {
            return Err(input.error("expected a layer, such as `add(1)`; remove this `,`"));
        }
        layers.push(code::expression(input)?);
        if input.parse::<Option<Token![,]>>()?.is_none()
            && !input.is_empty()
            && !input.peek(Token![=>])
        {
            return Err(input.error("expected `,` between layers, or `=>` before the endpoint"));
        }
    }
    let Some(arrow) = input.parse::<Option<Token![=>]>>()? else {
        return Ok((layers, None));
    };
    if !off::skip_entries(input, Expr::parse)? {
        return Err(error(
            arrow,
            "expected the endpoint after `=>`: a function, a closure, a `Sub` or a stack",
        ));
    }
    let mut endpoint = code::expression(input)?;
    // A layer may change the signature, so only a closure's own `#[cfg]` says which parameter is off.
    off::drop_from_expression(&mut endpoint);
    input.parse::<Option<Token![,]>>()?;
    if off::skip_entries(input, Expr::parse)? {
        return Err(input.error("the endpoint comes last; list every layer before the `=>`"));
    }
    Ok((layers, Some(endpoint)))
}

fn check_closures(
    layers: &[Expr],
    endpoint: Option<&Expr>,
    signature: &Signature,
    errors: &mut Errors,
) {
    for layer in layers {
        if let Expr::Closure(closure) = ungroup_expr(layer) {
            let advice = "a closure is not a layer; put `=>` before the endpoint, or write a `#[layer]` function";
            errors.push(error(closure, advice));
        }
    }
    if let Some(Expr::Closure(ExprClosure { asyncness: Some(keyword), .. })) =
        endpoint.map(ungroup_expr)
        && !signature.is_async
    {
        errors.push(error(
            keyword,
            "this endpoint is async, so the stack's signature must start with `async fn`",
        ));
    }
}
