//! Expands the value form.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, ExprClosure, Token, Type};

use super::closure;
use super::parse::PipelineValue;
use super::pipes::{Pipe, PipeCode};
use crate::syntax::crate_path::CratePath;
use crate::syntax::spans::{at, local, shown_at};

pub(super) fn expand(krate: &CratePath, value: &PipelineValue) -> TokenStream {
    let (root, private) = (krate.root(Span::call_site()), krate.private(Span::call_site()));
    let PipelineValue { mode, is_async, types, pipes } = value;
    let defaults = [quote!(_), quote!(()), quote!(::core::convert::Infallible)];
    let types =
        types.iter().map(Type::to_token_stream).chain(defaults.into_iter().skip(types.len()));
    let (builder, pipeline) = if *is_async {
        (quote!(async_builder), quote!(AsyncPipeline))
    } else {
        (quote!(builder), quote!(Pipeline))
    };
    let steps: Vec<_> = (0..pipes.len()).map(|position| variable(pipes, position)).collect();
    let Some(fused) = fuse(&steps) else {
        return quote!(<#root::#pipeline<#(#types,)* #root::on_success::#mode> as ::core::default::Default>::default());
    };
    let (table, entries) = (
        local("pipes"),
        pipes.iter().zip(&steps).map(|(pipe, step)| enter(krate, value, pipe, step)),
    );
    // Through a path that starts with `$crate`, the compiler would blame the whole macro for a faulty pipe.
    let import = (steps.len() > 1).then(|| quote!(use #private::pipeline::Then;));
    quote_spanned!(Span::mixed_site()=> {
        let mut #table = #private::pipeline::#builder::<#(#types),*>();
        #(#entries)*
        {
            #import
            #table.finish::<#root::on_success::#mode>(#fused)
        }
    })
}

/// The variable that holds a pipe.
///
/// A pipe's type is checked twice, by the table and by the fused steps. Both errors point at this
/// variable, and the compiler reports equal errors at one span only once.
fn variable(pipes: &[Pipe], position: usize) -> TokenStream {
    let first = match pipes.get(position) {
        Some(Pipe { code: PipeCode::Again(first), .. }) => pipes.get(*first),
        pipe => pipe,
    };
    shown_at(
        local(&format!("pipe{position}")),
        first.map_or_else(Span::call_site, |pipe| pipe.span),
    )
}

/// Statements that add the pipe to the table, and leave its typed step in the variable `step`.
fn enter(krate: &CratePath, value: &PipelineValue, pipe: &Pipe, step: &TokenStream) -> TokenStream {
    let (table, name) = (shown_at(local("pipes"), pipe.span), &pipe.name);
    match &pipe.code {
        PipeCode::Missing(_) => quote!(let #step = #table.missing(#name);),
        PipeCode::Again(first) => {
            let first = variable(&value.pipes, *first);
            quote!(let #step = #table.again(#name, &#first);)
        }
        PipeCode::Given(code) => {
            let code = with_inference(krate, code, value.is_async);
            quote_spanned! {step.span()=>
                let #step = #code;
                let #step = #table.pipe(#name, #step);
            }
        }
    }
}

/// Passes a closure through the table's `closure` method, whose bound gives it the context's type.
/// Other code stays as it is.
fn with_inference(krate: &CratePath, code: &Expr, is_async: bool) -> TokenStream {
    let Some(closure) = closure::find(code) else {
        return code.to_token_stream();
    };
    let span = at(closure.span());
    let (table, private) = (shown_at(local("pipes"), span), krate.private(span));
    let mut moving = closure.clone();
    moving.capture.get_or_insert(Token![move](closure.inputs_begin.span));
    if !is_async {
        return closure::replace(code, quote_spanned!(span=> #table.closure(#moving)));
    }
    let lending = if closure.asyncness.is_some() {
        moving.into_token_stream()
    } else {
        made_async(krate, &closure)
    };
    let (held, context) = (shown_at(local("closure"), span), shown_at(local("context"), span));
    let start = quote_spanned!(span=> |#held, #context| #private::Box::pin(#held(#context)));
    closure::replace(code, quote_spanned!(span=> #table.closure(#lending, #start)))
}

/// An async closure that does what `closure` does, and awaits the result if that is a future.
fn made_async(krate: &CratePath, closure: &ExprClosure) -> TokenStream {
    let span = at(closure.span());
    let (private, context) = (krate.private(span), local("context"));
    let call = closure::call(krate, closure, &[quote!(&mut *#context)]);
    quote_spanned!(span=> async move |#context| #private::pipeline::Resolve::resolve(#call).await)
}

/// Joins the steps into one value, which runs them without a dynamic call for each. The tree of
/// `Then`s is balanced, to keep its type shallow. No steps give `None`.
fn fuse(steps: &[TokenStream]) -> Option<TokenStream> {
    if let [] | [_] = steps {
        return steps.first().cloned();
    }
    let (first, second) = steps.split_at(steps.len() / 2);
    let (first, second) = (fuse(first)?, fuse(second)?);
    Some(quote_spanned!(Span::mixed_site()=> Then(#first, #second)))
}
