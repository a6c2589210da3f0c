//! `install_sub!` and `reinstall_sub!`.

use darling::FromMeta;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use crate::syntax::options::{Options, Value};
use crate::syntax::{Errors, at, borrow_as_written, function_like};

const USAGE: &[&str] = &["code = sub", "from = package", "into = package", "as = name"];

#[derive(Default, FromMeta)]
struct Keys {
    code: Option<Value>,
    from: Option<Value>,
    into: Option<Value>,
    #[darling(rename = "as")]
    name: Option<Value>,
}

pub(crate) fn expand_install_sub(input: TokenStream) -> TokenStream {
    expand(input, &quote!(Refuse))
}

pub(crate) fn expand_reinstall_sub(input: TokenStream) -> TokenStream {
    expand(input, &quote!(Replace))
}

fn expand(input: TokenStream, on_taken: &TokenStream) -> TokenStream {
    function_like(input, |krate, input| {
        let expected =
            r#"expected `code = ..`, as in `code = sub!(|| 1), into = "Math", as = "one"`"#;
        if !input.is_empty() && !input.peek(syn::Token![#]) && !input.peek2(syn::Token![=]) {
            return Err(input.error(expected));
        }
        let mut errors = Errors::default();
        let keys: Keys = input.parse::<Options>()?.read(USAGE, &mut errors);
        errors.finish()?;
        let Value(code) = keys.code.ok_or_else(|| syn::Error::new(Span::call_site(), expected))?;

        let package = |given: Option<Value>| {
            given.map_or(quote!(::core::module_path!()), |Value(value)| borrow_as_written(value))
        };
        let (from, into) = (package(keys.from), package(keys.into));
        let name = match keys.name {
            Some(Value(name)) => {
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
