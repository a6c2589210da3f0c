//! Writes the `Invoker` that lets `Lib::invoke` call a function with data. The runtime's `invoke/mod.rs`
//! shows an example.

mod check;
mod passing;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{GenericArgument, Type};

use self::passing::PassedParameter;
use super::Install;
use crate::install::instance::Instance;
use crate::install::options::DataAccess;
use crate::syntax::spans::{at, local, result_span, shown_at};
use crate::syntax::{lifetimes, types};

impl Install<'_> {
    /// An entry for `Origin::attachments`.
    pub(super) fn invoker(&self) -> syn::Result<TokenStream> {
        let Instance { signature, path, .. } = &self.instance;
        check::parameters(&self.parameters, signature)?;
        let (private, call) = (self.request.krate.private(Span::call_site()), local("call"));
        let (mut names, mut fetches, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let mut needs = Vec::new();
        for parameter in &self.parameters {
            let PassedParameter { fetch, value } = if parameter.is_context() {
                let (passed, need) = passing::context(parameter)?;
                needs.push(need);
                passed
            } else {
                names.extend(parameter.name().map(|name| name.text));
                self.data_parameter(parameter, names.len() - 1)
            };
            fetches.push(fetch);
            values.push(value);
        }
        let (variables, is_async) = (signature.argument_names(), signature.is_async);
        let keeps =
            self.parameters.iter().filter_map(|parameter| passing::keep(parameter, signature));
        let started = if is_async {
            let (reply, span) = (
                self.reply(&quote!(#path(#(#values),*).await)),
                at(self.function.sig.ident.span()),
            );
            quote_spanned!(span=> Later(#private::Box::pin(async move { #reply })))
        } else {
            let reply = self.reply(&quote!(#path(#(#values),*)));
            quote!(Done({ #reply }))
        };
        let arrange = (needs.len() > 1).then(|| quote!(#call.arrange_context(&[#(#needs),*]);));
        let has_schema = self.request.access == DataAccess::Schema;
        Ok(quote!({
            use #private::invoke::{self as __invoke, NoResult as _};

            fn __start<'__call>(
                #call: &mut __invoke::Invocation<'__call, '_>,
            ) -> ::core::option::Option<__invoke::Started<'__call>> {
                #arrange
                #(let #variables = #fetches;)*
                #call.proceed()?;
                #(let #variables = #variables?;)*
                #(#keeps)*
                ::core::option::Option::Some(__invoke::Started::#started)
            }

            ::core::option::Option::Some(&__invoke::Invoker {
                names: &[#(#names),*],
                is_async: #is_async,
                has_schema: #has_schema,
                start: __start,
            })
        }))
    }

    /// Turns what the function `returned` into a reply or an error. Errors show at its result type.
    fn reply(&self, returned: &TokenStream) -> TokenStream {
        let output = self.instance.signature.output.as_ref();
        let span = at(result_span(&self.function.sig));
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
