//! A list of captures: `name`, `name = value`, `mut name: Type = value`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Expr, Token, Type};

use crate::syntax::editor::code;
use crate::syntax::editor::notes::offer_values;
use crate::syntax::errors::{Errors, error};
use crate::syntax::spans::at;
use crate::syntax::tokens::find_word;
use crate::syntax::{off, walk};

#[derive(Default)]
pub(super) struct Captures(Vec<Capture>);

pub(super) struct Capture {
    pub(super) mutability: Option<Token![mut]>,
    pub(super) name: Ident,
    pub(super) ty: Option<Type>,
    /// With no value, the capture moves in the variable of the same name.
    pub(super) value: Option<Expr>,
}

impl Parse for Captures {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let (mut captures, mut errors) = (Vec::<Capture>::new(), Errors::default());
        while off::skip_entries(input, Capture::parse)? {
            let capture: Capture = input.parse()?;
            let name = &capture.name;
            if captures.iter().any(|earlier| earlier.name.unraw() == name.unraw()) {
                errors
                    .push(error(name, format!("`{name}` is captured twice; remove or rename one")));
            }
            captures.push(capture);
            if !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
                return Err(
                    input.error("expected `,`; a capture is written `name` or `name = value`")
                );
            }
        }
        errors.finish_with(Ok(Self(captures)))
    }
}

impl Parse for Capture {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        if input.peek(Token![&]) || input.peek(Token![ref]) {
            return Err(input
                .error("a capture owns its value; write `name` to move it in, or `name = value`"));
        }
        let mutability = input.parse()?;
        if !input.peek(syn::Ident) {
            return Err(input
                .error("expected a capture: `name`, `name = value` or `mut name: Type = value`"));
        }
        let name = input.parse()?;
        let ty = input.parse::<Option<Token![:]>>()?.map(|_| input.parse()).transpose()?;
        let mut value = match input.parse::<Option<Token![=]>>()? {
            Some(equals) if input.is_empty() || input.peek(Token![,]) => {
                return Err(error(equals, "expected a value after `=`"));
            }
            Some(_) => Some(code::expression(input)?),
            None => {
                offer_values(&name);
                None
            }
        };
        value.iter_mut().for_each(off::drop_from_expression);
        Ok(Self { mutability, name, ty, value })
    }
}

impl Captures {
    pub(super) fn parse_bracketed(input: ParseStream) -> syn::Result<Self> {
        let list;
        syn::bracketed!(list in input);
        list.parse()
    }

    pub(super) fn all(&self) -> &[Capture] {
        &self.0
    }

    pub(super) fn moved(&self) -> impl Iterator<Item = &Capture> {
        self.0.iter().filter(|capture| capture.value.is_none())
    }

    /// Whether any capture is `mut`, so that calls must take turns.
    pub(super) fn keep_state(&self) -> bool {
        self.0.iter().any(|capture| capture.mutability.is_some())
    }

    pub(super) fn may_await(&self) -> bool {
        self.values().any(|value| find_word(value.to_token_stream(), "await").is_some())
    }

    pub(super) fn may_fail(&self) -> bool {
        let mut found = false;
        for value in self.values() {
            walk::own_expressions(&mut value.clone(), |expr, _| {
                found |= matches!(expr, Expr::Try(_))
            });
        }
        found
    }

    /// A `let` statement for each capture.
    pub(super) fn unroll(&self) -> TokenStream {
        self.0.iter().map(|capture| capture.declare(&capture.pattern())).collect()
    }

    fn values(&self) -> impl Iterator<Item = &Expr> {
        self.0.iter().filter_map(|capture| capture.value.as_ref())
    }
}

impl Capture {
    pub(super) fn pattern(&self) -> TokenStream {
        let Self { mutability, name, .. } = self;
        quote!(#mutability #name)
    }

    /// A `let` that gives the capture's value to `pattern`.
    pub(super) fn declare(&self, pattern: &impl ToTokens) -> TokenStream {
        let Self { name, ty, value, .. } = self;
        let ty = ty.iter();
        let value = value.as_ref().map_or_else(|| name.to_token_stream(), Expr::to_token_stream);
        quote_spanned!(at(name.span())=> let #pattern #(: #ty)* = #value;)
    }
}
