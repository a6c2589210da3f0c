//! `sub!` and `sig!`.
//!
//! ```text
//! sig!(fn(i32) -> i32)    dyn Send + Sync + Fn(i32) -> i32
//! sub!(|n: i32| n + 1)    sub::new::<sig!(fn(i32) -> _)>(about, Arc::new(move |n: i32| n + 1), ..)
//! ```
//!
//! This file finds the signature, in the closure or after `as`. `shared::origin` writes `about`,
//! and `shared::make` writes the rest. [`marks`] reads `#[invoke]` and `#[arg]`.

mod marks;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Expr, Token};

use crate::shared::make;
use crate::shared::origin::Origin;
#[cfg(any(test, feature = "invoke"))]
use crate::shared::with_data::DataAccess;
use crate::shared::with_data::Parameters;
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
        let (docs, access) = marks::parse(input)?;
        if input.is_empty() {
            return Err(input.error(
                "expected a closure, or a function as in `sub!(str::len as fn(&str) -> usize)`",
            ));
        }
        let (mut code, written) = expression_and_signature(input)?;
        if input.peek(Token![,]) && input.peek2(Token![#]) {
            input.parse::<Token![,]>()?;
            off::skip_entries(input, expression_and_signature)?;
        }
        finish(
            input,
            "`sub!` takes one closure or function; to name it, call `.set_subname(..)` on the result",
        )?;

        let mut signature = signature_of(&code, written)?;
        marks::move_to_signature(&mut code, &mut signature, access)?;
        signature.check_erasable()?;
        let parameters = Parameters::read(&signature, access, &ToTokens::to_token_stream)?;
        let origin = Origin { doc: text::of_docs(&docs), ..Origin::anonymous(&signature) };
        let sub = |origin| {
            of_code(
                krate,
                &signature,
                &parameters.note_in(origin, krate, &signature).about(krate),
                &code,
            )
        };
        let sub = match access {
            #[cfg(any(test, feature = "invoke"))]
            DataAccess::Invoke | DataAccess::Schema => {
                let callee = crate::shared::with_data::Callee {
                    krate,
                    access,
                    signature: &signature,
                    parameters: &parameters,
                    name_span: code.span(),
                    result_span: result_span(&code, &signature),
                };
                let invoker = callee.closure_invoker();
                callee.make_invocable(&sub(Origin { attachments: vec![invoker], ..origin }))?
            }
            _ => sub(origin),
        };
        let defaults = &parameters.defaults;
        Ok(if defaults.is_empty() { sub } else { quote!({ #defaults #sub }) })
    })
}

/// Where to show an error about the result: at its type, or at a closure's body if none is written.
#[cfg(any(test, feature = "invoke"))]
fn result_span(code: &Expr, signature: &Signature) -> proc_macro2::Span {
    match (&signature.output, as_closure(code)) {
        (Some(syn::Type::Infer(_)), Some(closure)) => closure.body.span(),
        (Some(written), _) => written.span(),
        (None, _) => code.span(),
    }
}

fn of_code(
    krate: &CratePath,
    signature: &Signature,
    about: &TokenStream,
    code: &Expr,
) -> TokenStream {
    // An async closure in parentheses is called like a function, and keeps its own captures.
    let is_bare = matches!(ungroup_expr(code), Expr::Closure(_));
    match as_closure(code).filter(|closure| is_bare || closure.asyncness.is_none()) {
        Some(closure) => {
            make::sub(krate, signature, about, &make::from_closure(krate, signature, closure))
        }
        None => of_function(krate, signature, about, code),
    }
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
