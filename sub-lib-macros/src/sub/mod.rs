//! `sub!` and `sig!`.
//!
//! ```text
//! sig!(fn(i32) -> i32)    dyn Send + Sync + Fn(i32) -> i32
//! sub!(|n: i32| n + 1)    sub::new::<sig!(fn(i32) -> _)>(about, Arc::new(move |n: i32| n + 1), ..)
//! ```
//!
//! This file finds the signature, in the closure or after `as`. `shared::origin` writes `about`,
//! and `shared::make` writes the rest.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Attribute, Expr, Token};

use crate::shared::make;
use crate::shared::origin::Origin;
use crate::syntax::crate_path::CratePath;
use crate::syntax::errors::{error, error_expression};
use crate::syntax::signature::{Signature, expression_and_signature};
use crate::syntax::spans::{at, local, shown_at};
use crate::syntax::tokens::{as_closure, ungroup_expr};
use crate::syntax::{form, off, text};

pub(crate) fn expand_sig(input: TokenStream) -> TokenStream {
    let (krate, input) = CratePath::split_off(input);
    let parse = |input: ParseStream| {
        let signature: Signature = input.parse()?;
        finish(input, "`sig!` takes one signature; `Send` and `Sync` are added for you")?;
        signature.check_erasable().map(|()| signature)
    };
    match parse.parse2(input) {
        Ok(signature) => signature.dyn_type(&krate),
        // A bare `compile_error!` here would count as `()`, and each use of that would be an error too.
        Err(errors) => {
            let errors = error_expression(errors);
            quote!([(); #errors])
        }
    }
}

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    form::expand_expression(input, |krate, input| {
        off::skip_entries(input, expression_and_signature)?;
        let attrs = Attribute::parse_outer(input)?;
        if let Some(attr) = attrs.iter().find(|attr| !attr.path().is_ident("doc")) {
            return Err(error(
                attr,
                "`sub!` takes doc comments and `#[cfg]`, but no other attribute; remove this one",
            ));
        }
        if input.is_empty() {
            return Err(input.error(
                "expected a closure, or a function as in `sub!(str::len as fn(&str) -> usize)`",
            ));
        }
        let (code, written) = expression_and_signature(input)?;
        if input.peek(Token![,]) && input.peek2(Token![#]) {
            input.parse::<Token![,]>()?;
            off::skip_entries(input, expression_and_signature)?;
        }
        finish(
            input,
            "`sub!` takes one closure or function; to name it, call `.set_subname(..)` on the result",
        )?;

        let signature = signature_of(&code, written)?;
        signature.check_erasable()?;
        let origin = Origin { doc: text::of_docs(&attrs), ..Origin::anonymous(&signature) };
        let about = origin.with_stage(krate, &signature).about(krate);
        // An async closure in parentheses is called like a function, and keeps its own captures.
        let is_bare = matches!(ungroup_expr(&code), Expr::Closure(_));
        Ok(match as_closure(&code).filter(|closure| is_bare || closure.asyncness.is_none()) {
            Some(closure) => make::sub(
                krate,
                &signature,
                &about,
                &make::from_closure(krate, &signature, closure),
            ),
            None => of_function(krate, &signature, &about, &code),
        })
    })
}

fn finish(input: ParseStream, message: &str) -> syn::Result<()> {
    input.parse::<Option<Token![,]>>()?;
    if input.is_empty() { Ok(()) } else { Err(error(input.parse::<TokenStream>()?, message)) }
}

fn signature_of(code: &Expr, written: Option<Signature>) -> syn::Result<Signature> {
    match (written, ungroup_expr(code)) {
        (Some(signature), _) => Ok(signature),
        (None, Expr::Closure(closure)) => Signature::of_closure(closure),
        // From `macro_rules!`, the whole cast may arrive as one expression.
        (None, Expr::Cast(cast)) => syn::parse2(cast.ty.to_token_stream()),
        (None, _) => {
            let name = text::of_code(code);
            Err(error(
                code,
                format!("a function needs its signature here: write `{name} as fn(..) -> ..`"),
            ))
        }
    }
}

/// A `Sub` of a function or another callable value, from whose type the runtime takes the sub's
/// name.
fn of_function(
    krate: &CratePath,
    signature: &Signature,
    about: &TokenStream,
    code: &Expr,
) -> TokenStream {
    let code = match ungroup_expr(code) {
        Expr::Cast(cast) => &cast.expr,
        code => code,
    };
    let function = shown_at(local("function"), code.span());
    let about = quote!(#about.named_after(&#function));
    let call = if signature.is_async {
        make::from_function(krate, signature, &function)
    } else {
        function.clone()
    };
    let sub = make::sub(krate, signature, &about, &call);
    quote_spanned!(at(code.span())=> { let #function = #code; #sub })
}
