//! Expands the value form.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, ExprClosure, Token, Type};

use super::closure::{self, Argument, located};
use super::parse::Value;
use super::pipes::{Code, Pipe};
use crate::syntax::{CratePath, at, local};

pub(super) fn expand(krate: &CratePath, value: &Value) -> TokenStream {
    let (root, private) = (krate.root(Span::call_site()), krate.private(Span::call_site()));
    let Value { mode, is_async, types, pipes } = value;
    let defaults = [quote!(_), quote!(()), quote!(::core::convert::Infallible)];
    let types =
        types.iter().map(Type::to_token_stream).chain(defaults.into_iter().skip(types.len()));
    let (builder, pipeline) = if *is_async {
        (quote!(async_builder), quote!(AsyncPipeline))
    } else {
        (quote!(builder), quote!(Pipeline))
    };
    let steps: Vec<Ident> = (0..pipes.len()).map(step).collect();
    let Some(fused) = fuse(&private, &steps) else {
        return quote!(<#root::#pipeline<#(#types,)* #root::on_success::#mode> as ::core::default::Default>::default());
    };
    let (table, entries) = (local("pipes"), pipes.iter().map(|pipe| enter(krate, pipe, *is_async)));
    quote!({
        let mut #table = #private::pipeline::#builder::<#(#types),*>();
        #(let #steps = #entries;)*
        #table.finish::<#root::on_success::#mode>(#fused)
    })
}

fn step(position: usize) -> Ident {
    local(&format!("pipe{position}"))
}

/// Enters the pipe in the table, and gives its step.
fn enter(krate: &CratePath, pipe: &Pipe, is_async: bool) -> TokenStream {
    let (table, name) = (located(local("pipes"), pipe.span), &pipe.name);
    match &pipe.code {
        Code::Missing(_) => quote!(#table.missing(#name)),
        Code::Again(first) => {
            let first = step(*first);
            quote!(#table.again(#name, &#first))
        }
        Code::Given(code) => {
            let span = at(code.span());
            let code = with_inference(krate, code, is_async);
            quote_spanned!(span=> #table.pipe(#name, #code))
        }
    }
}

fn with_inference(krate: &CratePath, code: &Expr, is_async: bool) -> TokenStream {
    let Some(closure) = closure::find(code) else {
        return code.to_token_stream();
    };
    let span = at(closure.span());
    let (table, private) = (located(local("pipes"), span), krate.private(span));
    let mut moving = closure.clone();
    moving.capture.get_or_insert(Token![move](closure.inputs_begin.span));
    if !is_async {
        return closure::replace(code, quote_spanned!(span=> #table.closure(#moving)));
    }
    let lending = if closure.asyncness.is_some() {
        moving.into_token_stream()
    } else {
        made_async(krate, closure)
    };
    let (held, context) = (located(local("closure"), span), located(local("context"), span));
    let start = quote_spanned!(span=> |#held, #context| #private::Box::pin(#held(#context)));
    closure::replace(code, quote_spanned!(span=> #table.closure(#lending, #start)))
}

/// An async closure that does what `closure` does, and awaits the result if that is a future.
fn made_async(krate: &CratePath, closure: &ExprClosure) -> TokenStream {
    let span = at(closure.span());
    let (private, context) = (krate.private(span), local("context"));
    let argument = Argument { conditions: TokenStream::new(), value: quote!(&mut *#context) };
    let call = closure::call(krate, closure, &[argument]);
    quote_spanned!(span=> async move |#context| #private::pipeline::Resolve::resolve(#call).await)
}

/// The steps as a balanced tree; `None` if there are none.
fn fuse(private: &TokenStream, steps: &[Ident]) -> Option<TokenStream> {
    if let [] | [_] = steps {
        return steps.first().map(Ident::to_token_stream);
    }
    let (first, second) = steps.split_at(steps.len() / 2);
    let (first, second) = (fuse(private, first)?, fuse(private, second)?);
    Some(quote!(#private::pipeline::Then(#first, #second)))
}
