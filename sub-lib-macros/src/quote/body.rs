//! What follows the `=` of `quote_sub!`.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::{Block, LitStr, Stmt, Token, token};

use super::captures::Captures;
use crate::shared::deferred::check;
use crate::syntax::errors::error;
use crate::syntax::text;

pub(super) struct QuotedBody {
    pub(super) captures: Captures,
    /// The statements. Those of a block are left for the compiler to parse.
    pub(super) code: TokenStream,
    pub(super) text: String,
    pub(super) span: Span,
}

impl Parse for QuotedBody {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        if input.peek(Token![try]) {
            return Err(
                input.error("remove `try`: `?` works in the captures and in the body as they are")
            );
        }
        let captures = if input.peek(token::Bracket) {
            Captures::parse_bracketed(input)?
        } else {
            Captures::default()
        };
        let body = if input.peek(token::Brace) {
            let block;
            let span = syn::braced!(block in input).span.join();
            let code = block.parse()?;
            Self { captures, text: text::between_braces(span, &code), code, span }
        } else if input.peek(LitStr) {
            let string: LitStr = input.parse()?;
            let statements = parse_string(&string)?;
            Self {
                captures,
                code: quote!(#(#statements)*),
                text: string.value(),
                span: string.span(),
            }
        } else {
            return Err(input.error(
                "expected the body, as `{ n + 1 }` or the literal `\"n + 1\"`; \
                 code is compiled with the crate, so it cannot come from a variable",
            ));
        };
        check::end(input, "the body")?;
        Ok(body)
    }
}

/// The code in a string. Its tokens take the literal's span, so they see the variables that it would.
pub(super) fn parse_string(string: &LitStr) -> syn::Result<Vec<Stmt>> {
    if string.value().parse::<TokenStream>().is_err() {
        let message = "this string is not Rust code; look for an unmatched bracket or quote";
        return Err(error(string, message));
    }
    let statements = string.parse_with(Block::parse_within);
    statements.map_err(|fault| error(string, format!("this string is not Rust code: {fault}")))
}
