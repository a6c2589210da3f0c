//! A name that the user gives to a sub or to an argument: an identifier, or any text in quotes.

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Ident, LitStr};

#[derive(Clone)]
pub(crate) struct SubName {
    pub(crate) text: String,
    pub(crate) span: Span,
}

impl Parse for SubName {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        if input.peek(LitStr) {
            let text: LitStr = input.parse()?;
            return Ok(Self { text: text.value(), span: text.span() });
        }
        Ok(Self::of(&Ident::parse_any(input)?))
    }
}

impl SubName {
    pub(crate) fn of(ident: &Ident) -> Self {
        Self { text: ident.unraw().to_string(), span: ident.span() }
    }

    /// The name as a function's, if Rust allows that. Keywords are made raw.
    pub(crate) fn ident(&self) -> Option<Ident> {
        let mut chars = self.text.chars();
        let is_word = chars.next().is_some_and(|c| c == '_' || unicode_ident::is_xid_start(c))
            && chars.all(unicode_ident::is_xid_continue);
        let cannot_be_raw = matches!(self.text.as_str(), "_" | "self" | "Self" | "super" | "crate");
        // unicode-ident may know letters that are newer than the compiler, which would panic at them.
        // The compiler's `std` escapes every character that it does not know, and the two joiners.
        let letters = self.text.replace(['\u{200c}', '\u{200d}'], "");
        let is_known = letters.escape_debug().eq(letters.chars());
        (is_word && is_known && !cannot_be_raw).then(|| Ident::new_raw(&self.text, self.span))
    }
}
