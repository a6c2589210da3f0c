//! The grammar that they share: `lib, name [as signature], arguments.. [=> Result]`.

use proc_macro2::TokenStream;
use quote::quote_spanned;
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Expr, Token, Type};

use crate::syntax::editor::code;
use crate::syntax::errors::error;
use crate::syntax::off;
use crate::syntax::signature::{Signature, expression_and_signature};
use crate::syntax::spans::at;
use crate::syntax::tokens::ungroup_expr;

pub(super) struct CallByName {
    pub(super) lib: Expr,
    pub(super) name: Expr,
    pub(super) signature: Option<Signature>,
    pub(super) arguments: Vec<Expr>,
    pub(super) result: Option<Type>,
    /// A correct call of the same macro, for messages.
    pub(super) example: &'static str,
}

impl CallByName {
    pub(super) fn parse(input: ParseStream, example: &'static str) -> syn::Result<Self> {
        let opening = format!("expected a library and then a name, as in `{example}`");
        if input.is_empty() || input.peek(syn::LitStr) {
            return Err(syn::Error::new(input.span(), opening));
        }
        let lib = code::expression(input)?;
        if input.parse::<Option<Token![,]>>()?.is_none() || input.is_empty() {
            return Err(error(lib, opening));
        }
        let (name, signature) = expression_and_signature(input)?;
        let mut arguments = Vec::new();
        while input.parse::<Option<Token![,]>>()?.is_some()
            && off::skip_entries(input, Expr::parse)?
            && !input.peek(Token![=>])
        {
            arguments.push(code::expression(input)?);
        }
        if input.peek(Token![->]) {
            return Err(error(input.parse::<Token![->]>()?, "write `=>` before the result's type"));
        }
        let result = match input.parse::<Option<Token![=>]>>()? {
            Some(arrow) if input.is_empty() => {
                return Err(error(arrow, "expected the result's type after `=>`"));
            }
            Some(_) => Some(input.parse()?),
            None => None,
        };
        input.parse::<Option<Token![,]>>()?;
        if !input.is_empty() {
            return Err(input.error(format!("expected `,` or the end, as in `{example}`")));
        }
        if let Some(signature) = &signature {
            signature.check_erasable()?;
            if let Some(result) = &result {
                return Err(error(
                    result,
                    "the signature already gives the result; remove `=>` and this type",
                ));
            }
        }
        Ok(Self { lib, name, signature, arguments, result, example })
    }

    pub(super) fn check_object(&self) -> syn::Result<()> {
        if self.arguments.is_empty() {
            return Err(error(
                &self.name,
                format!("expected an object after the name, as in `{}`", self.example),
            ));
        }
        Ok(())
    }

    pub(super) fn required_signature(&self) -> syn::Result<&Signature> {
        self.signature.as_ref().ok_or_else(|| {
            error(
                &self.name,
                format!("expected the sub's signature after its name, as in `{}`", self.example),
            )
        })
    }

    /// The library and the name, borrowed, so that whatever derefs to a `Lib` or a `str` will do.
    pub(super) fn borrowed(&self) -> [TokenStream; 2] {
        [&self.lib, &self.name].map(|expr| match ungroup_expr(expr) {
            Expr::Path(_) | Expr::Lit(_) => quote_spanned!(at(expr.span())=> &#expr),
            _ => quote_spanned!(at(expr.span())=> &(#expr)),
        })
    }
}
