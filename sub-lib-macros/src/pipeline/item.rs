//! Expands the item form.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, FnArg, Pat, PatIdent, Type};

use super::closure::{self, located};
use super::parse::Item;
use super::pipes::{Code, Pipe};
use crate::syntax::form::ItemHead;
use crate::syntax::{CratePath, Signature, at, local, ungroup_expr, ungroup_type, walk};

pub(super) fn expand(krate: &CratePath, item: Item) -> TokenStream {
    let Item { mode, head: ItemHead { attrs, vis, mut sig, .. }, output, pipes } = item;
    let types = Signature::of_item(&sig).params;
    let params: Vec<Param> = (sig.inputs.iter_mut().zip(&types).enumerate())
        .map(|(position, (input, param))| Param::named(input, &param.ty, position))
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

fn code_of<'a>(pipe: &'a Pipe, pipes: &'a [Pipe]) -> Option<&'a Expr> {
    match &pipe.code {
        Code::Given(code) => Some(code),
        Code::Again(first) => code_of(pipes.get(*first)?, pipes),
        Code::Missing(_) => None,
    }
}

/// Calls one pipe, and returns if it ends the call.
fn step(
    krate: &CratePath,
    pipe: &Pipe,
    code: &Expr,
    params: &[Param],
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
    let returned = located(local("returned"), span);
    let (this, result) = (located(local("item"), span), local("result"));
    quote_spanned! {span=> {
        let #returned = #output;
        if let ::core::ops::ControlFlow::Break(#result) = #this.after(#name, #returned) {
            return #result;
        }
    }}
}

struct Param {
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

impl Param {
    /// Pipes get the whole value, so a name replaces any other pattern.
    fn named(input: &mut FnArg, ty: &Type, position: usize) -> Self {
        let (name, is_mut) = match input {
            FnArg::Receiver(receiver) => {
                (Ident::new("self", receiver.self_token.span), receiver.mutability.is_some())
            }
            FnArg::Typed(typed) => match &*typed.pat {
                Pat::Ident(PatIdent { by_ref: None, subpat: None, ident, mutability, .. }) => {
                    (ident.clone(), mutability.is_some())
                }
                _ => {
                    let name = Ident::new(&format!("arg{position}"), Span::mixed_site());
                    *typed.pat = Pat::Verbatim(name.to_token_stream());
                    (name, false)
                }
            },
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
        let name = located(self.name.clone(), span);
        match self.lending {
            Lending::AsItIs => name.into_token_stream(),
            Lending::Reborrowed => quote_spanned!(span=> &mut *#name),
            Lending::Shared => quote_spanned!(span=> &#name),
            Lending::Mutably => quote_spanned!(span=> &mut #name),
        }
    }
}
