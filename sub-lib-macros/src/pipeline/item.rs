//! Expands the item form.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, FnArg, Pat, PatIdent, Type};

use super::closure;
use super::parse::PipelineItem;
use super::pipes::{Pipe, PipeCode};
use crate::shared::parameters::name_patterns;
use crate::syntax::crate_path::CratePath;
use crate::syntax::form::ItemHead;
use crate::syntax::signature::Signature;
use crate::syntax::spans::{at, local, shown_at};
use crate::syntax::tokens::{ungroup_expr, ungroup_type};
use crate::syntax::walk;

pub(super) fn expand(krate: &CratePath, item: PipelineItem) -> TokenStream {
    let PipelineItem { mode, head: ItemHead { attrs, vis, mut sig, .. }, output, pipes } = item;
    let types = Signature::of_item(&sig).params;
    let names = name_patterns(&mut sig, |position| {
        Ident::new(&format!("arg{position}"), Span::mixed_site())
    });
    let params: Vec<LentParam> = (names.into_iter().zip(&sig.inputs).zip(&types))
        .map(|((name, input), param)| LentParam::new(name, input, &param.ty))
        .collect();
    let is_async = sig.asyncness.is_some();
    let steps = pipes
        .iter()
        .filter_map(|pipe| Some(step(krate, pipe, code_of(pipe, &pipes)?, &params, is_async)));

    let span = at(output.span());
    let output = walk::take_impl_traits(&output).0;
    let (root, private, this) = (krate.root(span), krate.private(span), local("item"));
    let declared = quote_spanned!(span=> #private::pipeline::declared::<#root::on_success::#mode, #output, _, _, _>().item());
    // Pipes get every parameter, also one whose name says that it is unused.
    let allow = (params.iter().any(|param| param.name.to_string().starts_with('_')))
        .then(|| quote!(#[allow(clippy::used_underscore_binding)]));
    // Where every pipe is off, the parameters still count as used.
    let unused = params.iter().filter(|_| pipes.is_empty()).map(|param| param.argument(span));
    quote! {
        #(#attrs)* #allow #vis #sig {
            #(let _ = #unused;)*
            let #this = #declared;
            #(#steps)*
            #this.finish()
        }
    }
}

/// The pipe's code, or that of the earlier pipe which it repeats.
fn code_of<'a>(pipe: &'a Pipe, pipes: &'a [Pipe]) -> Option<&'a Expr> {
    match &pipe.code {
        PipeCode::Given(code) => Some(code),
        PipeCode::Again(first) => code_of(pipes.get(*first)?, pipes),
        PipeCode::Missing(_) => None,
    }
}

/// A block that calls one pipe, and returns from the function if the pipe's result ends the
/// pipeline.
fn step(
    krate: &CratePath,
    pipe: &Pipe,
    code: &Expr,
    params: &[LentParam],
    is_async: bool,
) -> TokenStream {
    let span = at(code.span());
    let arguments: Vec<_> = params.iter().map(|param| param.argument(span)).collect();
    let call = if let Some(closure) = closure::find(code) {
        closure::replace(code, closure::call(krate, &closure, &arguments))
    } else {
        match ungroup_expr(code) {
            Expr::Path(_) => quote_spanned!(span=> #code(#(#arguments),*)),
            _ => quote_spanned!(span=> (#code)(#(#arguments),*)),
        }
    };
    let (private, name) = (krate.private(span), &pipe.name);
    let output = if is_async {
        quote_spanned!(span=> #private::pipeline::start(#name, || #call).await)
    } else {
        quote_spanned!(span=> #private::pipeline::run(#name, || #call))
    };
    let returned = shown_at(local("returned"), span);
    let (this, result) = (shown_at(local("item"), span), local("result"));
    quote_spanned! {span=> {
        let #returned = #output;
        if let ::core::ops::ControlFlow::Break(#result) = #this.after(#name, #returned) {
            return #result;
        }
    }}
}

/// A parameter of the function, and how each pipe borrows it.
struct LentParam {
    name: Ident,
    lending: Lending,
}

enum Lending {
    /// A shared reference, which is `Copy`.
    AsItIs,
    Reborrowed,
    Shared,
    Mutably,
}

impl LentParam {
    fn new(name: Ident, input: &FnArg, ty: &Type) -> Self {
        let is_mut = match input {
            FnArg::Receiver(receiver) => receiver.mutability.is_some(),
            FnArg::Typed(typed) => {
                matches!(&*typed.pat, Pat::Ident(PatIdent { mutability: Some(_), .. }))
            }
        };
        let lending = match ungroup_type(ty) {
            Type::Reference(reference) if reference.mutability.is_some() => Lending::Reborrowed,
            Type::Reference(_) => Lending::AsItIs,
            _ if is_mut => Lending::Mutably,
            _ => Lending::Shared,
        };
        Self { name, lending }
    }

    fn argument(&self, span: Span) -> TokenStream {
        let name = shown_at(&self.name, span);
        match self.lending {
            Lending::AsItIs => name,
            Lending::Reborrowed => quote_spanned!(span=> &mut *#name),
            Lending::Shared => quote_spanned!(span=> &#name),
            Lending::Mutably => quote_spanned!(span=> &mut #name),
        }
    }
}
