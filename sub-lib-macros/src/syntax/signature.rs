//! A signature without a name: `for<'a> async fn(text: &'a str, u8) -> R`.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{
    Attribute, BoundLifetimes, Expr, ExprClosure, GenericParam, Lifetime, Pat, ReturnType, Token,
    Type, token,
};

use super::editor::code;
use super::editor::notes::keep_type;
use super::errors::{Errors, error};
use super::spans::argument_name;
use super::tokens::{inferred_type, is_named_any, split_attributes, ungroup_type};
use super::{lifetimes, off, text, walk};

pub(crate) const MOST_PARAMS: usize = 12;

/// The attributes that set a lint's level.
pub(crate) const LINTS: [&str; 5] = ["allow", "expect", "warn", "deny", "forbid"];

#[derive(Clone)]
pub(crate) struct Signature {
    pub(crate) is_async: bool,
    /// The lifetimes that the signature itself declares.
    pub(crate) lifetimes: Vec<Lifetime>,
    /// The parameters, without those that `#[cfg]` turns off.
    pub(crate) params: Vec<Param>,
    /// The positions of the parameters that are off.
    pub(crate) off: Vec<usize>,
    /// `None` when no result is written, which means `()`.
    pub(crate) output: Option<Type>,
    /// The span of the parameter list.
    pub(crate) span: Span,
}

#[derive(Clone)]
pub(crate) struct Param {
    pub(crate) attrs: Vec<Attribute>,
    pub(crate) pat: Option<Pat>,
    pub(crate) ty: Type,
}

/// How a parameter takes its value. A `&'static T` counts as owned.
#[derive(Clone, Copy)]
pub(crate) enum Passing<'a> {
    Owned,
    Shared(&'a Type),
    Exclusive(&'a Type),
}

impl<'a> Passing<'a> {
    pub(crate) fn of(ty: &'a Type) -> Self {
        match ungroup_type(ty) {
            Type::Reference(reference)
                if reference.lifetime.as_ref().is_none_or(|l| l.ident != "static") =>
            {
                match reference.mutability {
                    Some(_) => Self::Exclusive(&reference.elem),
                    None => Self::Shared(&reference.elem),
                }
            }
            _ => Self::Owned,
        }
    }
}

impl Parse for Signature {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let mut is_async = input.parse::<Option<Token![async]>>()?.is_some();
        let binder: Option<BoundLifetimes> = input.parse()?;
        is_async |= input.parse::<Option<Token![async]>>()?.is_some();
        if input.parse::<Option<Token![fn]>>()?.is_none() {
            return Err(
                input.error("expected a signature, such as `fn(&str) -> usize` or `async fn(u32)`")
            );
        }
        let generics: syn::Generics = input.parse()?;
        if !input.peek(token::Paren) {
            return Err(input.error(
                "expected the parameters, as in `fn(&str) -> usize`; a signature has no name",
            ));
        }
        let list;
        let span = syn::parenthesized!(list in input).span.join();
        let written = list.parse_terminated(
            |input| Ok((off::take_attributes(input), Param::parse(input)?)),
            Token![,],
        )?;
        let (mut params, mut off) = (Vec::new(), Vec::new());
        for (position, (is_off, param)) in written.into_iter().enumerate() {
            if is_off { off.push(position) } else { params.push(param) }
        }
        let output = written_type(&input.parse()?);
        params.iter().map(|param| &param.ty).chain(&output).for_each(|ty| keep_type(ty));
        let declared = binder.iter().flat_map(|binder| &binder.lifetimes).chain(&generics.params);
        let lifetimes = only_lifetimes(declared)?;
        Ok(Self { is_async, lifetimes, params, off, output, span })
    }
}

impl Parse for Param {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let attrs = Attribute::parse_outer(input)?;
        if let Some(attr) = attrs.iter().find(|attr| !is_named_any(attr, &LINTS)) {
            return Err(error(
                attr,
                "a parameter takes only `#[cfg]` and lint levels such as `#[allow]`; remove this",
            ));
        }
        let ahead = input.fork();
        let is_named =
            Pat::parse_single(&ahead).is_ok() && ahead.peek(Token![:]) && !ahead.peek(Token![::]);
        let pat = if is_named {
            let pat = Pat::parse_single(input)?;
            input.parse::<Token![:]>()?;
            Some(pat)
        } else {
            None
        };
        Ok(Self { attrs, pat, ty: input.parse()? })
    }
}

impl Signature {
    /// A closure's own signature, with `_` for each type that it leaves to inference.
    pub(crate) fn of_closure(closure: &ExprClosure) -> syn::Result<Self> {
        let mut inputs = closure.inputs.clone();
        let off = off::drop_entries(&mut inputs);
        let params = inputs.iter().map(Param::of_closure);
        Ok(Self {
            is_async: closure.asyncness.is_some(),
            lifetimes: only_lifetimes(
                closure.lifetimes.iter().flat_map(|binder| &binder.lifetimes),
            )?,
            params: params.collect(),
            off,
            output: Some(written_type(&closure.output).unwrap_or_else(inferred_type)),
            span: closure.inputs_begin.span,
        })
    }

    /// An item's signature. A receiver becomes a parameter of type `Self`, `&Self` and so on.
    /// Type parameters and `where` clauses are left behind.
    pub(crate) fn of_item(item: &syn::Signature) -> Self {
        let params = item.inputs.iter().map(|input| match input {
            syn::FnArg::Typed(typed) => Param::typed(typed),
            syn::FnArg::Receiver(receiver) => Param {
                attrs: receiver.attrs.clone(),
                pat: Some(Pat::Verbatim(receiver.self_token.to_token_stream())),
                ty: receiver_type(receiver),
            },
        });
        Self {
            is_async: item.asyncness.is_some(),
            lifetimes: item.generics.lifetimes().map(|param| param.lifetime.clone()).collect(),
            params: params.collect(),
            off: Vec::new(),
            output: written_type(&item.output),
            span: item.paren_token.span.join(),
        }
    }

    /// The closure without the parameters that are off, in it or in this signature.
    pub(crate) fn fit(&self, closure: &ExprClosure) -> ExprClosure {
        let mut closure = closure.clone();
        off::fit_closure(&mut closure, self.params.len(), &self.off);
        closure
    }

    pub(crate) fn check_arity(&self) -> syn::Result<()> {
        match self.params.get(MOST_PARAMS) {
            Some(extra) => Err(error(
                &extra.ty,
                format!(
                    "a signature takes at most {MOST_PARAMS} parameters; group some of them in a struct"
                ),
            )),
            None => Ok(()),
        }
    }

    /// Refuses a signature that cannot be written as a `dyn Fn` type.
    pub(crate) fn check_erasable(&self) -> syn::Result<()> {
        let mut errors = Errors::default();
        let params =
            self.params.iter().map(|param| (&param.ty, "write a concrete type or `&dyn Trait`"));
        let advice =
            "return a concrete type or a `Box<dyn Trait>`, or write `async fn` for a future";
        for (ty, advice) in params.chain(self.output.iter().map(|ty| (ty, advice))) {
            for found in walk::take_impl_traits(ty).1 {
                errors.push(error(
                    found,
                    format!("a sub's signature cannot hold `impl Trait`; {advice}"),
                ));
            }
        }
        errors.finish_with(self.check_arity())
    }

    pub(crate) fn output_type(&self) -> Type {
        self.output.clone().unwrap_or_else(|| Type::Verbatim(quote!(())))
    }

    /// One hidden variable for each parameter.
    pub(crate) fn argument_names(&self) -> Vec<Ident> {
        (0..self.params.len()).map(argument_name).collect()
    }

    /// Replaces the signature's own lifetimes in `ty` with `'_`, since an expression cannot name
    /// them.
    pub(crate) fn erase_lifetimes(&self, ty: &Type) -> Type {
        lifetimes::substitute(ty, &self.lifetimes, &lifetimes::named("'_"))
    }

    pub(crate) fn map_types(&mut self, mut map: impl FnMut(&Type) -> Type) {
        for ty in self.params.iter_mut().map(|param| &mut param.ty).chain(&mut self.output) {
            *ty = map(ty);
        }
    }

    /// The signature as the user wrote it.
    pub(crate) fn prototype(&self) -> String {
        let params: Vec<_> = self.params.iter().map(Param::text).collect();
        let keyword = if self.is_async { "async fn" } else { "fn" };
        let output = self.output.as_ref().map(|ty| format!(" -> {}", text::of_code(ty)));
        format!("{keyword}({}){}", params.join(", "), output.unwrap_or_default())
    }
}

impl Param {
    fn typed(typed: &syn::PatType) -> Self {
        let (attrs, ty) = (typed.attrs.clone(), (*typed.ty).clone());
        Self { attrs, pat: Some((*typed.pat).clone()), ty }
    }

    fn of_closure(input: &Pat) -> Self {
        if let Pat::Type(typed) = input {
            return Self::typed(typed);
        }
        let (attrs, bare) = split_attributes(input);
        let pat = Pat::parse_single.parse2(bare).unwrap_or_else(|_| input.clone());
        Self { attrs, pat: Some(pat), ty: inferred_type() }
    }

    pub(crate) fn passing(&self) -> Passing<'_> {
        Passing::of(&self.ty)
    }

    /// The attributes that a copy of the parameter needs too. The others are for `#[install]`.
    pub(crate) fn lints(&self) -> TokenStream {
        let lints = self.attrs.iter().filter(|attr| is_named_any(attr, &LINTS));
        quote!(#(#lints)*)
    }

    fn text(&self) -> String {
        let ty = text::of_code(&self.ty);
        let pat = match &self.pat {
            None => return ty,
            // A `mut` does not concern callers, so it is left out.
            Some(Pat::Ident(binding)) => binding.ident.to_string(),
            Some(pat) => text::of_code(pat),
        };
        match ty.strip_suffix("Self") {
            Some(borrow) if pat == "self" => format!("{borrow}self"),
            _ => format!("{pat}: {ty}"),
        }
    }
}

fn written_type(output: &ReturnType) -> Option<Type> {
    match output {
        ReturnType::Default => None,
        ReturnType::Type(_, ty) => Some((**ty).clone()),
    }
}

fn receiver_type(receiver: &syn::Receiver) -> Type {
    let path = Ident::new("Self", receiver.self_token.span).into();
    let self_type = Type::Path(syn::TypePath { attrs: Vec::new(), qself: None, path });
    match &receiver.kind {
        syn::ReceiverKind::Reference(and_token, lifetime, mutability) => {
            Type::Reference(syn::TypeReference {
                attrs: Vec::new(),
                and_token: *and_token,
                lifetime: lifetime.clone(),
                mutability: *mutability,
                elem: Box::new(self_type),
            })
        }
        syn::ReceiverKind::Typed(_, ty) => (**ty).clone(),
        _ => self_type,
    }
}

fn only_lifetimes<'a>(
    params: impl Iterator<Item = &'a GenericParam>,
) -> syn::Result<Vec<Lifetime>> {
    params
        .filter(|param| !off::is_off(param))
        .map(|param| match param {
            GenericParam::Lifetime(param) => Ok(param.lifetime.clone()),
            _ => Err(error(
                param,
                "a value has one signature, so it cannot be generic; write concrete types",
            )),
        })
        .collect()
}

/// Reads `expression` or `expression as fn(..)`. Rust's own cast cannot name an `async fn` type.
pub(crate) fn expression_and_signature(
    input: ParseStream,
) -> syn::Result<(Expr, Option<Signature>)> {
    let Some(length) = tokens_before_signature(&input.fork()) else {
        return Ok((code::expression(input)?, None));
    };
    let tokens = (0..length).map(|_| input.parse::<TokenTree>()).collect::<syn::Result<_>>()?;
    let expression = code::expression.parse2(tokens)?;
    input.parse::<Token![as]>()?;
    Ok((expression, Some(input.parse()?)))
}

/// Counts the tokens of the expression before `as fn`, if the expression has such a signature.
fn tokens_before_signature(ahead: ParseStream) -> Option<usize> {
    let mut seen = Vec::new();
    let is_expression = |seen: &[TokenTree]| {
        syn::parse2::<Expr>(seen.iter().cloned().collect::<TokenStream>()).is_ok()
    };
    loop {
        let starts_signature = ahead.peek(Token![as])
            && (ahead.peek2(Token![fn]) || ahead.peek2(Token![async]) || ahead.peek2(Token![for]));
        if starts_signature {
            return is_expression(&seen).then_some(seen.len());
        }
        if ahead.peek(Token![,]) && is_expression(&seen) {
            return None;
        }
        seen.push(ahead.parse().ok()?);
    }
}
