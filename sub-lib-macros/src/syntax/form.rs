//! Runs a function-like macro, and reads the grammar `#![options] signature = body`.
//!
//! That grammar has two forms. The *value form* is an expression, and the *item form* declares a
//! function.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Expr, Token, Visibility, token};

use super::crate_path::CratePath;
use super::editor::notes::tolerate;
use super::errors::{error, error_expression};
use super::off;
use super::options::Options;
use super::signature::{Signature, expression_and_signature};
use super::tokens::is_punct;

/// A macro call, read up to its body.
pub(crate) struct Invocation {
    pub(crate) krate: CratePath,
    /// The `#![..]` that stand first.
    pub(crate) options: Options,
    pub(crate) form: Form,
    /// What follows the `=`, without a closing `;`. Never empty.
    pub(crate) body: TokenStream,
}

pub(crate) enum Form {
    /// `fn(&str) -> String = ..`, or `name as fn(&str) -> String = ..`.
    Value { name: Option<Box<Expr>>, signature: Box<Signature> },
    /// `pub fn clean(text: &str) -> String = ..;`
    Item(Box<ItemHead>),
}

/// A function item without its body.
#[derive(Clone)]
pub(crate) struct ItemHead {
    pub(crate) attrs: Vec<Attribute>,
    pub(crate) vis: Visibility,
    /// Without the parameters that are off.
    pub(crate) sig: syn::Signature,
    /// The positions of the parameters that are off.
    pub(crate) off: Vec<usize>,
}

impl Form {
    pub(crate) fn signature(&self) -> Signature {
        match self {
            Self::Value { signature, .. } => (**signature).clone(),
            Self::Item(head) => head.signature(),
        }
    }
}

impl ItemHead {
    pub(crate) fn new(attrs: Vec<Attribute>, vis: Visibility, mut sig: syn::Signature) -> Self {
        let off = off::drop_from_signature(&mut sig);
        Self { attrs, vis, sig, off }
    }

    pub(crate) fn signature(&self) -> Signature {
        Signature { off: self.off.clone(), ..Signature::of_item(&self.sig) }
    }

    /// Whether an item, rather than a value, starts here.
    pub(crate) fn peek(input: ParseStream) -> bool {
        let ahead = input.fork();
        let _ = ahead.parse::<Option<Token![async]>>();
        let has_name =
            ahead.peek(Token![fn]) && !ahead.peek2(token::Paren) && !ahead.peek2(Token![<]);
        let has_qualifier =
            input.peek(Token![const]) || ahead.peek(Token![unsafe]) || ahead.peek(Token![extern]);
        has_name || has_qualifier || input.peek(Token![#]) || input.peek(Token![pub])
    }

    fn parse(input: ParseStream) -> syn::Result<Self> {
        let (attrs, vis) = (Attribute::parse_outer(input)?, input.parse()?);
        let ahead = input.fork();
        let _ = ahead.parse::<Option<Token![async]>>();
        if ahead.peek(Token![fn]) && ahead.peek2(token::Paren) {
            let advice = "only the item form takes attributes or `pub`: name the function, as in `fn name(..)`, \
                          or write an option for the whole as `#![option]`";
            return Err(error(quote!(#(#attrs)* #vis), advice));
        }
        // The head is cut off at the `=` first, because syn would read that as part of a `where`
        // clause.
        let mut head = TokenStream::new();
        let mut angles = 0_usize;
        while !input.is_empty() && (angles > 0 || !input.peek(Token![=])) {
            if input.peek(Token![->]) {
                head.extend([input.parse::<TokenTree>()?]);
            } else if input.peek(Token![<]) {
                angles += 1;
            } else if input.peek(Token![>]) {
                angles = angles.saturating_sub(1);
            } else if angles == 0 && (input.peek(token::Brace) || input.peek(Token![;])) {
                break;
            }
            head.extend([input.parse::<TokenTree>()?]);
        }
        Ok(Self::new(attrs, vis, syn::parse2(head)?))
    }

    /// The function with the errors as its body, so that calls of it raise no further errors.
    fn stand_in(&self, error: syn::Error) -> TokenStream {
        let Self { attrs, vis, sig, .. } = self;
        let body = failure(error);
        quote!(#[allow(unused)] #(#attrs)* #vis #sig #body)
    }
}

/// Runs a macro that has both forms. `example` is a short correct call for error messages, such as
/// `fn(&str) -> String = first, second`.
pub(crate) fn expand(
    input: TokenStream,
    example: &str,
    expand: fn(Invocation) -> syn::Result<TokenStream>,
) -> TokenStream {
    let (krate, input) = CratePath::split_off(input);
    let mut known = KnownForm::Expression;
    let parsed = (|input: ParseStream| parse(input, krate, example, &mut known)).parse2(input);
    parsed.and_then(expand).unwrap_or_else(|error| match known {
        KnownForm::Expression => failure(error),
        KnownForm::UnreadItem => error.into_compile_error(),
        KnownForm::Item(head) => head.stand_in(error),
    })
}

/// How much of the form was read before an error, which decides how the error is written out.
enum KnownForm {
    Expression,
    UnreadItem,
    Item(Box<ItemHead>),
}

fn parse(
    input: ParseStream,
    krate: CratePath,
    example: &str,
    known: &mut KnownForm,
) -> syn::Result<Invocation> {
    let options = Options::parse_inner(input)?;
    let form = if ItemHead::peek(input) {
        *known = KnownForm::UnreadItem;
        let head = Box::new(ItemHead::parse(input)?);
        *known = KnownForm::Item(head.clone());
        Form::Item(head)
    } else {
        parse_value_head(input, example)?
    };
    let Some(equals) = input.parse::<Option<Token![=]>>()? else {
        let message = format!("expected `=` after the signature, as in `{example}`");
        let span = if input.is_empty() { form.signature().span } else { input.span() };
        return Err(syn::Error::new(span, message));
    };
    let mut body: Vec<TokenTree> = input.parse::<TokenStream>()?.into_iter().collect();
    body.pop_if(|last| is_punct(last, ';'));
    if body.is_empty() {
        return Err(error(equals, format!("expected more after `=`, as in `{example}`")));
    }
    Ok(Invocation { krate, options, form, body: body.into_iter().collect() })
}

fn parse_value_head(input: ParseStream, example: &str) -> syn::Result<Form> {
    if input.peek(Token![fn]) || input.peek(Token![async]) || input.peek(Token![for]) {
        return Ok(Form::Value { name: None, signature: input.parse()? });
    }
    let span = input.span();
    match expression_and_signature(input) {
        Ok((name, Some(signature))) => {
            Ok(Form::Value { name: Some(Box::new(name)), signature: Box::new(signature) })
        }
        _ => Err(syn::Error::new(span, format!("expected a signature first, as in `{example}`"))),
    }
}

/// Runs a macro that expands to one expression.
pub(crate) fn expand_expression(
    input: TokenStream,
    expand: impl FnOnce(&CratePath, ParseStream) -> syn::Result<TokenStream>,
) -> TokenStream {
    let (krate, input) = CratePath::split_off(input);
    (|input: ParseStream| expand(&krate, input)).parse2(input).unwrap_or_else(failure)
}

/// The block that stands for a call that could not be expanded. An editor gets the errors later,
/// after the user's code.
fn failure(error: syn::Error) -> TokenStream {
    tolerate(error).map_or_else(error_expression, |()| quote!({ loop {} }))
}
