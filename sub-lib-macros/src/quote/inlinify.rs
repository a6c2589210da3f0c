//! `inlinify!(code, (arguments), [prelude])`.
//!
//! ```text
//! inlinify!(|x| x + z, (1), [z = 3])
//!
//! match (1,) { (arg0,) => { let z = 3; let x = arg0; run_once(|| x + z) } }
//! ```
//!
//! Code that is the name of a quoted item goes through that item's [twin](super::twin) instead.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Block, Expr, ExprBlock, ExprClosure, ExprLit, Lit, LitStr, Path, Stmt, Token, token};

use super::body::parse_string;
use super::captures::Captures;
use crate::syntax::crate_path::CratePath;
use crate::syntax::editor::code;
use crate::syntax::editor::notes::offer_values;
use crate::syntax::errors::error;
use crate::syntax::off;
use crate::syntax::signature::{Param, Signature};
use crate::syntax::spans::{at, local};
use crate::syntax::tokens::ungroup_expr;

const EXAMPLE: &str = "inlinify!(|x, y| x + y + z, (1, 2), [z = 3])";

struct InlineCall {
    arguments: Vec<Expr>,
    /// The span of the arguments' parentheses, or of the code if there are none.
    span: Span,
    prelude: Captures,
}

pub(super) fn expand(krate: &CratePath, input: ParseStream) -> syn::Result<TokenStream> {
    let expected = format!(
        "expected a closure, a string literal or the name of a quoted item, as in `{EXAMPLE}`"
    );
    if input.is_empty() {
        return Err(input.error(expected));
    }
    let code = code::expression(input)?;
    let call = InlineCall::parse(input, code.span())?;
    match ungroup_expr(&code) {
        Expr::Closure(closure) => splice(krate, closure, &call),
        Expr::Lit(ExprLit { lit: Lit::Str(string), .. }) => {
            splice(krate, &closure_in(string)?, &call)
        }
        Expr::Path(item) if item.qself.is_none() && is_importable(&item.path) => {
            offer_values(item);
            Ok(call_twin(krate, &item.path, &call))
        }
        _ => Err(error(code, expected)),
    }
}

impl InlineCall {
    fn parse(input: ParseStream, code: Span) -> syn::Result<Self> {
        let mut call = Self { arguments: Vec::new(), span: code, prelude: Captures::default() };
        let comma = || input.parse::<Option<Token![,]>>().is_ok_and(|comma| comma.is_some());
        let mut goes_on = comma();
        if goes_on && input.peek(token::Paren) {
            let list;
            call.span = syn::parenthesized!(list in input).span.join();
            call.arguments = off::parse_entries(&list, code::expression)?;
            goes_on = comma();
        }
        if goes_on && input.peek(token::Bracket) {
            call.prelude = Captures::parse_bracketed(input)?;
            comma();
        }
        if input.is_empty() {
            return Ok(call);
        }
        Err(input.error(format!(
            "expected the arguments in parentheses, then the prelude in brackets, as in `{EXAMPLE}`"
        )))
    }
}

/// The closure that the string holds, or one without parameters around its statements.
fn closure_in(string: &LitStr) -> syn::Result<ExprClosure> {
    match parse_string(string)?.as_slice() {
        [Stmt::Expr(Expr::Closure(closure), None)] => Ok(closure.clone()),
        statements => syn::parse2(quote_spanned!(at(string.span())=> || { #(#statements)* })),
    }
}

fn is_importable(path: &Path) -> bool {
    path.segments.iter().all(|segment| segment.arguments.is_none() && segment.ident != "Self")
}

/// Writes the closure's body in place. Its parameters become `let`s, because a closure that is
/// called at once learns its parameters' types too late for method calls on them.
fn splice(krate: &CratePath, closure: &ExprClosure, call: &InlineCall) -> syn::Result<TokenStream> {
    let signature = Signature::of_closure(closure)?;
    let (expected, found) = (signature.params.len(), call.arguments.len());
    if expected != found {
        let message = format!(
            "the code needs one argument for each of its `|parameters|`: expected {expected}, found {found}"
        );
        return Err(syn::Error::new(call.span, message));
    }
    let private = krate.private(Span::call_site());
    let (arguments, names, prelude) =
        (&call.arguments, signature.argument_names(), call.prelude.unroll());

    let types = signature.params.iter().map(|param| signature.erase_lifetimes(&param.ty));
    let arguments = quote!((#(#private::quote::argument::<#types>(#arguments),)*));
    let lets = signature.params.iter().map(|param @ Param { pat, .. }| {
        let lints = param.lints();
        quote!(#lints let #pat)
    });
    let bind = quote!(#prelude #(#lets = #names;)*);
    let (capture, body) = (&closure.capture, &closure.body);
    let output = signature.erase_lifetimes(&signature.output_type());
    if !signature.is_async {
        return Ok(quote! {
            match #arguments {
                (#(#names,)*) => {
                    #bind
                    #private::quote::run_once::<#output>(#capture || #body)
                }
            }
        });
    }
    let (owned, result) = (local("owned"), local("result"));
    // The user's own braces would be linted as needless here.
    let finish = match &**body {
        Expr::Block(ExprBlock { label: None, block: Block { stmts, .. }, .. }) => {
            quote!(let #result: #output = { #(#stmts)* }; #result)
        }
        body => quote!(#body),
    };
    Ok(quote! {
        match #private::quote::OwnedArguments(#arguments) {
            #owned => async #capture {
                let #private::quote::OwnedArguments((#(#names,)*)) = { #owned };
                #bind
                #finish
            },
        }
    })
}

/// Calls a named function, with the prelude's values in place of its captures.
///
/// The macro cannot see whether the function has a twin type. So it imports `NoTwin` under an
/// alias, and then the function under the same alias in an inner block. If there is a twin, the
/// second import brings it along and hides `NoTwin`.
fn call_twin(krate: &CratePath, item: &Path, call: &InlineCall) -> TokenStream {
    let span = at(item.span());
    let (private, alias, twin) =
        (krate.private(span), Ident::new("__Inlined", span), local("twin"));
    let (arguments, captures) = (&call.arguments, call.prelude.all());
    let mut bound = quote_spanned!(span=> #alias::unbound());
    if !captures.is_empty() {
        let declare = captures.iter().map(|capture| capture.declare(&capture.name));
        let names = captures.iter().map(|capture| &capture.name);
        bound = quote_spanned!(span=> {
            #(#declare)*
            use #private::quote::Twin as __Twin;
            let mut #twin = <#alias as __Twin>::fields();
            #(#private::quote::rebind(&mut #twin.#names, #names);)*
            #twin
        });
    }
    quote_spanned! {span=>
        ({
            use #private::quote::NoTwin as #alias;
            {
                use #item as #alias;
                (#bound).code(#alias)
            }
        })(#(#arguments),*)
    }
}
