//! The checks that deferred and quoted subs share.

use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{GenericParam, LitStr, Token};

use crate::syntax::errors::{Errors, error};
use crate::syntax::form::Form;
use crate::syntax::options::OptionValue;
use crate::syntax::tokens::find_word;

pub(crate) const PACKAGE_USAGE: &str = "package = \"Name\"";

pub(crate) fn package(value: Option<&OptionValue>, errors: &mut Errors) -> Option<LitStr> {
    errors.keep(value?.parse("write the package's name as a string: `package = \"Name\"`"))
}

/// Refuses the signatures that cannot work because the code is stored once, behind a `dyn Fn`.
pub(crate) fn form(form: &Form, errors: &mut Errors) {
    errors.keep(form.signature().check_erasable());
    let Form::Item(head) = form else {
        return;
    };
    let sig = &head.sig;
    if let Some(constness) = sig.constness {
        errors.push(error(
            constness,
            "a function that is built at run time cannot be `const`; remove this",
        ));
    }
    let is_lifetime = |param: &&GenericParam| matches!(param, GenericParam::Lifetime(_));
    if let Some(param) = sig.generics.params.iter().find(|param| !is_lifetime(param)) {
        let message = "this function is built once, so it cannot be generic; \
                       write a concrete type or `&dyn Trait`";
        errors.push(error(param, message));
    }
    if let Some(receiver) = sig.receiver() {
        let message = "this function is built once for the whole program, so it cannot take `self`; \
                       name the type, as in `this: &MyType`";
        errors.push(error(receiver, message));
    } else if let Some(word) = find_word(sig.to_token_stream(), "Self") {
        let message =
            "this function is kept in a `static`, which cannot name `Self`; write the type's name";
        errors.push(error(word, message));
    }
}

/// Refuses anything but a `,` or `;` at the end of the input. `last` names what came before, for
/// the message.
pub(crate) fn end(input: ParseStream, last: &str) -> syn::Result<()> {
    input.parse::<Option<Token![,]>>()?;
    input.parse::<Option<Token![;]>>()?;
    if input.is_empty() {
        return Ok(());
    }
    Err(input.error(format!("expected nothing after {last}; one macro call makes one function")))
}
