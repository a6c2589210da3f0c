//! `install_sub!` and `reinstall_sub!`, which install at run time.
//!
//! Each becomes one call, `install_sub(code, from, into, name, on_taken)`. A package that is not
//! given is the calling module.

use darling::FromMeta;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use crate::syntax::editor::notes::tolerate;
use crate::syntax::errors::Errors;
use crate::syntax::form;
use crate::syntax::options::{OptionValue, Options};
use crate::syntax::spans::{at, borrow_as_written};

const USAGE: &[&str] = &["code = sub", "from = package", "into = package", "as = name"];

#[derive(Default, FromMeta)]
struct InstallSubOptions {
    code: Option<OptionValue>,
    from: Option<OptionValue>,
    into: Option<OptionValue>,
    #[darling(rename = "as")]
    name: Option<OptionValue>,
}

pub(crate) fn expand_install_sub(input: TokenStream) -> TokenStream {
    expand(input, &quote!(Refuse))
}

pub(crate) fn expand_reinstall_sub(input: TokenStream) -> TokenStream {
    expand(input, &quote!(Replace))
}

fn expand(input: TokenStream, on_taken: &TokenStream) -> TokenStream {
    form::expand_expression(input, |krate, input| {
        let expected =
            r#"expected `code = ..`, as in `code = sub!(|| 1), into = "Math", as = "one"`"#;
        if !input.is_empty() && !input.peek(syn::Token![#]) && !input.peek2(syn::Token![=]) {
            tolerate(input.error(expected))?;
        }
        let mut errors = Errors::default();
        let options: InstallSubOptions = input.parse::<Options>()?.read(USAGE, &mut errors);
        errors.finish()?;
        let OptionValue(code) =
            options.code.ok_or_else(|| syn::Error::new(Span::call_site(), expected))?;

        let package = |given: Option<OptionValue>| {
            given.map_or(quote!(::core::module_path!()), |OptionValue(value)| {
                borrow_as_written(value)
            })
        };
        let (from, into) = (package(options.from), package(options.into));
        let name = match options.name {
            Some(OptionValue(name)) => {
                quote_spanned!(at(name.span())=> ::core::option::Option::Some::<&::core::primitive::str>(&(#name)))
            }
            None => quote!(::core::option::Option::None),
        };
        let private = krate.private(Span::call_site());
        Ok(
            quote!(#private::install::install_sub(#code, #from, #into, #name, #private::install::OnTaken::#on_taken)),
        )
    })
}
