//! The function under `#[install]`, and whether it can be a sub at all.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Meta, Safety, Token, Visibility, token};

use crate::syntax::errors::{Errors, error};
use crate::syntax::off;
use crate::syntax::tokens::find_word;

/// A function whose body is left unread.
pub(super) struct Function {
    pub(super) attrs: Vec<Attribute>,
    pub(super) vis: Visibility,
    pub(super) sig: syn::Signature,
    /// The braces, or the `;` of a declaration.
    pub(super) body: TokenTree,
}

impl Parse for Function {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let (attrs, vis, mut sig) =
            (Attribute::parse_outer(input)?, input.parse()?, input.parse()?);
        off::drop_from_signature(&mut sig);
        if !input.peek(token::Brace) && !input.peek(Token![;]) {
            return Err(input.error("expected the function's body"));
        }
        Ok(Self { attrs, vis, sig, body: input.parse()? })
    }
}

impl ToTokens for Function {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { attrs, vis, sig, body } = self;
        tokens.extend(quote::quote!(#(#attrs)* #vis #sig #body));
    }
}

impl Function {
    /// Refuses a function that shows itself to be part of an `impl` block or a trait.
    pub(super) fn check_free(&self) -> syn::Result<()> {
        let name = &self.sig.ident;
        if !matches!(self.body, TokenTree::Group(_)) {
            return Err(error(
                name,
                "a function without a body cannot be installed; put `#[install]` on an `impl` block",
            ));
        }
        if self.sig.receiver().is_some() || find_word(self.sig.to_token_stream(), "Self").is_some()
        {
            let advice =
                format!("`{name}` belongs to a type: add `#[install]` to its `impl` block too");
            return Err(error(name, advice));
        }
        Ok(())
    }

    pub(super) fn check_callable(&self) -> syn::Result<()> {
        let mut errors = Errors::default();
        if let Safety::Unsafe(keyword) = &self.sig.safety {
            let advice = "an `unsafe fn` cannot be installed, since anyone may call it by name; install a safe wrapper";
            errors.push(error(keyword, advice));
        } else if let Some(attr) = self.attr("target_feature") {
            let advice = "a function with `#[target_feature]` cannot be installed; install a wrapper that detects the feature";
            errors.push(error(attr, advice));
        }
        errors.finish()
    }

    /// The method's undecided `#[cfg]`s, which must go on everything that is written for it.
    pub(super) fn conditions(&self) -> TokenStream {
        let conditions = self.attrs.iter().filter(|attr| attr.path().is_ident("cfg"));
        quote::quote!(#(#conditions)*)
    }

    /// An `#[allow]` for each lint that the function allows or expects, and for its deprecation.
    /// The output repeats the signature and names the function, so it would raise those lints
    /// again.
    pub(super) fn allowances(&self) -> TokenStream {
        let allowed = |attr: &Attribute| match &attr.meta {
            Meta::List(lints) if lints.path.is_ident("allow") || lints.path.is_ident("expect") => {
                Some(lints.tokens.clone())
            }
            meta => meta.path().is_ident("deprecated").then(|| quote::quote!(deprecated)),
        };
        let lints = self.attrs.iter().filter_map(allowed);
        quote::quote!(#(#[allow(#lints)])*)
    }

    fn attr(&self, name: &str) -> Option<&Attribute> {
        self.attrs.iter().find(|attr| attr.path().is_ident(name))
    }
}
