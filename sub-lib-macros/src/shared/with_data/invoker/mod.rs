//! Writes the `Invoker` that lets `Lib::invoke` call a function with data. The runtime's `invoke/mod.rs`
//! shows an example.

mod check;
mod passing;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{GenericArgument, Type};

use self::passing::{Fetcher, PassedParameter};
use super::access::DataAccess;
use super::arg::Gathering;
use super::parameter::Parameters;
use crate::syntax::crate_path::CratePath;
use crate::syntax::signature::Signature;
use crate::syntax::spans::{at, local, shown_at};
use crate::syntax::{lifetimes, text, types};

/// A function or a closure that data can call.
pub(crate) struct Callee<'a> {
    pub(crate) krate: &'a CratePath,
    pub(crate) access: DataAccess,
    pub(crate) signature: &'a Signature,
    pub(crate) parameters: &'a Parameters,
    /// Where to show an error about its future, and one about its result.
    pub(crate) name_span: Span,
    pub(crate) result_span: Span,
}

impl Callee<'_> {
    /// The entry for `Origin::attachments` of the function at `path`.
    pub(crate) fn function_invoker(&self, path: &TokenStream) -> syn::Result<TokenStream> {
        let (call, body) = (local("call"), self.start(path)?);
        let (imports, invoker) = (self.imports(), self.invoker(&quote!(__start)));
        Ok(quote!({
            #imports

            fn __start<'__call>(
                #call: &mut __invoke::Invocation<'__call, '_>,
            ) -> ::core::option::Option<__invoke::Started<'__call>> {
                #body
            }

            #invoker
        }))
    }

    /// The entry for a closure. It must stand within what [`make_invocable`](Self::make_invocable) writes.
    pub(crate) fn closure_invoker(&self) -> TokenStream {
        self.invoker(&quote!(__invoke::start_closure))
    }

    /// Gives a closure's `sub` its `start`. That is a closure too, since an item could name neither an
    /// inferred result nor the generics of the function around it.
    pub(crate) fn make_invocable(&self, sub: &TokenStream) -> syn::Result<TokenStream> {
        let (call, code, imports) = (local("call"), local("code"), self.imports());
        let start = self.start(&quote!(#code))?;
        let own = self
            .signature
            .is_async
            .then(|| quote!(let #code = ::core::clone::Clone::clone(#code);));
        Ok(quote!({
            #imports
            __invoke::invocable(#sub, |#code, #call| { #own #start })
        }))
    }

    fn imports(&self) -> TokenStream {
        let private = self.krate.private(Span::call_site());
        quote!(use #private::invoke::{self as __invoke, NoResult as _};)
    }

    fn invoker(&self, start: &TokenStream) -> TokenStream {
        let (mut names, mut labels, mut gathering) = (Vec::new(), Vec::new(), quote!(Nothing));
        for (position, parameter) in self.parameters.of_data().enumerate() {
            // A flattened parameter may be a pattern.
            let name = parameter.name().map_or_else(|| "arguments".to_owned(), |name| name.text);
            let doc = text::of_docs(&parameter.param.attrs);
            labels.push(quote!((#name, #doc)));
            names.push(if parameter.is_flattened() { String::new() } else { name });
            match parameter.options.gathers {
                Some((Gathering::Flatten, _)) => gathering = quote!(Flatten(#position)),
                Some((Gathering::Rest, _)) => gathering = quote!(Rest(#position)),
                None => {}
            }
        }
        let (is_async, has_schema) = (self.signature.is_async, self.access == DataAccess::Schema);
        quote! {
            ::core::option::Option::Some(&__invoke::Invoker {
                names: &[#(#names),*],
                labels: &[#(#labels),*],
                gathering: __invoke::Gathering::#gathering,
                is_async: #is_async,
                has_schema: #has_schema,
                start: #start,
            })
        }
    }

    /// The body of a `start` that calls `function`.
    fn start(&self, function: &TokenStream) -> syn::Result<TokenStream> {
        let Self { krate, access, signature, .. } = *self;
        check::parameters(&self.parameters.all, signature)?;
        let (private, call) = (krate.private(Span::call_site()), local("call"));
        let fetcher = Fetcher { krate, access, signature };
        let (mut needs, mut keeps) = (Vec::new(), Vec::new());
        let (mut fetches, mut values) = (Vec::new(), Vec::new());
        for parameter in &self.parameters.all {
            let PassedParameter { fetch, value } = if parameter.is_context() {
                let (passed, need) = passing::context(parameter)?;
                needs.push(need);
                passed
            } else {
                let position = keeps.len();
                keeps.push(passing::keep(parameter, signature, position));
                fetcher.data_parameter(parameter, position)
            };
            fetches.push(fetch);
            values.push(value);
        }
        let started = if signature.is_async {
            let reply = self.reply(&quote!(#function(#(#values),*).await));
            quote_spanned!(at(self.name_span)=> Later(#private::Box::pin(async move { #reply })))
        } else {
            let reply = self.reply(&quote!(#function(#(#values),*)));
            quote!(Done({ #reply }))
        };
        let arrange = (needs.len() > 1).then(|| quote!(#call.arrange_context(&[#(#needs),*]);));
        let variables = signature.argument_names();
        Ok(quote! {
            #arrange
            #(let #variables = #fetches;)*
            #call.proceed()?;
            #(let #variables = #variables?;)*
            #(#keeps)*
            ::core::option::Option::Some(__invoke::Started::#started)
        })
    }

    /// Turns what the function `returned` into a reply or an error. Errors show at its result type.
    fn reply(&self, returned: &TokenStream) -> TokenStream {
        let output = self.signature.output.as_ref();
        let span = at(self.result_span);
        let (result, to_error) =
            (shown_at(local("result"), span), shown_at(local("to_error"), span));
        let kind = if output.is_some_and(has_borrowing_error) {
            quote_spanned!(span=> borrowing_error)
        } else {
            quote_spanned!(span=> error_kind)
        };
        quote_spanned! {span=>
            let #result = __invoke::Returning(#returned).into_result();
            let #to_error = __invoke::#kind(&#result).to_error();
            __invoke::reply(#result, #to_error)
        }
    }
}

/// Whether `output` is spelt as `Result<T, Fault<'a>>`, or as an alias such as `ParseResult<'a, T>`.
fn has_borrowing_error(output: &Type) -> bool {
    let name = types::last_segment(output).map(|last| last.ident.to_string()).unwrap_or_default();
    match types::generic_arguments(output).as_slice() {
        [GenericArgument::Lifetime(own), ..] => name.ends_with("Result") && own.ident != "static",
        [_, GenericArgument::Type(error)] => name == "Result" && lifetimes::borrows(error),
        _ => false,
    }
}
