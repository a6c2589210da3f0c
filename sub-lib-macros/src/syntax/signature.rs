//! A signature without a name: `for<'a> async fn(text: &'a str, u8) -> R`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{
    Attribute, BoundLifetimes, ExprClosure, GenericParam, Lifetime, Pat, ReturnType, Token, Type,
    token,
};

use super::{
    CratePath, Errors, error, lifetimes, local, off, split_attributes, text, ungroup_type, walk,
};

pub(crate) const MOST_PARAMS: usize = 12;

/// The attributes that set a lint's level.
pub(crate) const LINTS: [&str; 5] = ["allow", "expect", "warn", "deny", "forbid"];

#[derive(Clone)]
pub(crate) struct Signature {
    pub(crate) is_async: bool,
    /// The lifetimes that the signature itself declares.
    pub(crate) lifetimes: Vec<Lifetime>,
    /// Without those that are off.
    pub(crate) params: Vec<Param>,
    /// The positions that those had.
    pub(crate) off: Vec<usize>,
    /// `None` when no result is written, which means `()`.
    pub(crate) output: Option<Type>,
    /// The parameter list.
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
        let declared = binder.iter().flat_map(|binder| &binder.lifetimes).chain(&generics.params);
        let lifetimes = only_lifetimes(declared)?;
        Ok(Self { is_async, lifetimes, params, off, output, span })
    }
}

impl Parse for Param {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let attrs = Attribute::parse_outer(input)?;
        if let Some(attr) =
            attrs.iter().find(|attr| !LINTS.iter().any(|lint| attr.path().is_ident(lint)))
        {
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
            output: Some(written_type(&closure.output).unwrap_or_else(inferred)),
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

    /// Refuses what cannot stand in a [`dyn_type`](Self::dyn_type).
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
        (0..self.params.len()).map(|index| local(&format!("arg{index}"))).collect()
    }

    /// One of the signature's types, fit for use inside an expression: its own lifetimes are inferred.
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
        let output = self.output.as_ref().map(|ty| format!(" -> {}", text::of_type(ty)));
        format!("{keyword}({}){}", params.join(", "), output.unwrap_or_default())
    }

    /// What `sig!` gives. Put it in parentheses after a `&`.
    pub(crate) fn dyn_type(&self, krate: &CratePath) -> TokenStream {
        let call = self.bound(krate, &quote!(Fn));
        // `Fn` comes last, where its result cannot swallow a `+`.
        quote!(dyn ::core::marker::Send + ::core::marker::Sync + #call)
    }

    /// The signature as a trait bound. `kind` is `Fn` or `FnMut`.
    pub(crate) fn bound(&self, krate: &CratePath, kind: &TokenStream) -> TokenStream {
        let (signature, output) = if self.is_async {
            let (signature, future) = self.with_one_borrow();
            let (root, output) = (krate.root(Span::call_site()), signature.nameable_output(krate));
            (signature, quote!(#root::BoxFuture<#future, #output>))
        } else {
            (self.clone(), self.nameable_output(krate))
        };
        let lifetimes = &signature.lifetimes;
        let binder = (!lifetimes.is_empty()).then(|| quote!(for<#(#lifetimes),*>));
        let types = signature.params.iter().map(|param| &param.ty);
        quote!(#binder ::core::ops::#kind(#(#types),*) -> #output)
    }

    fn nameable_output(&self, krate: &CratePath) -> TokenStream {
        let output = self.output_type();
        if matches!(ungroup_type(&output), Type::Never(_)) {
            let private = krate.private(Span::call_site());
            return quote!(#private::sub::Never);
        }
        output.into_token_stream()
    }

    /// The signature with every lifetime named, and the lifetime of a future that borrows the arguments.
    ///
    /// A boxed future has one lifetime, so all outermost borrows share it. A nested one outlives its
    /// reference anyway, and keeps a name of its own: behind a `&mut`, it could not shrink to fit.
    pub(crate) fn with_one_borrow(&self) -> (Self, Lifetime) {
        let is_outermost = |name: &Lifetime| {
            let found =
                |param: &Param| lifetimes::any(&param.ty, |s| !s.is_nested && s.name == Some(name));
            self.params.iter().any(found)
        };
        let (merged, mut declared): (Vec<_>, Vec<_>) =
            self.lifetimes.iter().cloned().partition(is_outermost);
        let mut borrows = !merged.is_empty();
        // A signature inside this one is shorter, so its lifetimes do not shadow these.
        let unique = self.prototype().len();
        let call = lifetimes::named(&format!("'__call{unique}"));
        let mut signature = self.clone();
        for param in &mut signature.params {
            param.ty = lifetimes::rewrite(&param.ty, |slot| match slot.name {
                Some(_) => None,
                None if slot.is_nested => {
                    declared.push(lifetimes::named(&format!("'__call{unique}_{}", declared.len())));
                    declared.last().cloned()
                }
                None => {
                    borrows = true;
                    Some(call.clone())
                }
            });
        }
        let future = if borrows { call } else { lifetimes::named("'static") };
        signature.map_types(|ty| lifetimes::substitute(ty, &merged, &future));
        signature.output = signature.output.map(|ty| lifetimes::fill_elided(&ty, &future));
        signature.lifetimes = borrows.then(|| future.clone()).into_iter().chain(declared).collect();
        (signature, future)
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
        Self { attrs, pat: Some(pat), ty: inferred() }
    }

    pub(crate) fn passing(&self) -> Passing<'_> {
        Passing::of(&self.ty)
    }

    fn text(&self) -> String {
        let ty = text::of_type(&self.ty);
        let pat = match &self.pat {
            None => return ty,
            // `mut` is the body's business, not the caller's.
            Some(Pat::Ident(binding)) => binding.ident.to_string(),
            Some(pat) => text::of_type(pat),
        };
        match ty.strip_suffix("Self") {
            Some(borrow) if pat == "self" => format!("{borrow}self"),
            _ => format!("{pat}: {ty}"),
        }
    }
}

pub(crate) fn inferred() -> Type {
    Type::Infer(syn::TypeInfer { attrs: Vec::new(), underscore_token: Default::default() })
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
