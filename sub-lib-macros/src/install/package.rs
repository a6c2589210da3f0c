//! `package!`.
//!
//! `package!(pub Text)` declares `pub struct Text;`, which derefs to the `Lib` of all that is
//! installed into it. With a signature, it derefs to a `TypedLib`.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Ident, Token, Visibility};

use crate::syntax::crate_path::CratePath;
use crate::syntax::signature::Signature;

const USAGE: &str = "`package!(pub Text)` or `package!(pub Commands: fn(&str) -> String)`";

struct PackageHead {
    attrs: Vec<Attribute>,
    vis: Visibility,
    name: Ident,
}

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    let (krate, input) = CratePath::split_off(input);
    let split = |input: ParseStream| Ok((parse_head(input)?, input.parse::<TokenStream>()?));
    let (head, rest) = match split.parse2(input) {
        Ok(parts) => parts,
        Err(error) => return error.into_compile_error(),
    };
    match parse_signature.parse2(rest) {
        Ok(signature) => declare(&krate, &head, signature.as_ref()),
        Err(error) => {
            let (stand_in, error) = (declare(&krate, &head, None), error.into_compile_error());
            quote!(#stand_in #error)
        }
    }
}

fn parse_head(input: ParseStream) -> syn::Result<PackageHead> {
    let (attrs, vis) = (Attribute::parse_outer(input)?, input.parse()?);
    if !input.peek(Ident) {
        return Err(input.error(format!("expected the package's name, as in {USAGE}")));
    }
    Ok(PackageHead { attrs, vis, name: input.parse()? })
}

fn parse_signature(input: ParseStream) -> syn::Result<Option<Signature>> {
    let mut signature = None;
    if input.peek(Token![:]) && !input.peek(Token![::]) {
        input.parse::<Token![:]>()?;
        signature.insert(input.parse::<Signature>()?).check_erasable()?;
    }
    input.parse::<Option<Token![,]>>()?;
    input.parse::<Option<Token![;]>>()?;
    if !input.is_empty() {
        return Err(input.error(format!("`package!` declares one package, as in {USAGE}")));
    }
    Ok(signature)
}

fn declare(krate: &CratePath, head: &PackageHead, signature: Option<&Signature>) -> TokenStream {
    let PackageHead { attrs, vis, name } = head;
    let (root, private) = (krate.root(Span::call_site()), krate.private(Span::call_site()));
    let (target, build) = match signature.map(|signature| signature.dyn_type(krate)) {
        Some(dyn_type) => {
            (quote!(#root::TypedLib<#dyn_type>), quote!(#private::install::typed::<Self, _>))
        }
        None => (quote!(#root::Lib), quote!(#root::Lib::of::<Self>)),
    };
    let has_docs = attrs.iter().any(|attr| attr.path().is_ident("doc"));
    let docs = (!has_docs).then(|| quote!(#[doc = "A package of subs."]));
    let is_deprecated = attrs.iter().any(|attr| attr.path().is_ident("deprecated"));
    let allowance = is_deprecated.then(|| quote!(#[allow(deprecated)]));
    let formats = [quote!(Debug), quote!(Display)].map(|format| {
        quote! {
            #allowance
            impl ::core::fmt::#format for #name {
                fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    ::core::fmt::#format::fmt(&**self, __f)
                }
            }
        }
    });
    quote! {
        #docs
        #(#attrs)*
        #vis struct #name;

        #allowance
        impl ::core::ops::Deref for #name {
            type Target = #target;

            #[inline]
            fn deref(&self) -> &Self::Target {
                static LIB: #private::install::OnceLock<#target> = #private::install::OnceLock::new();
                #private::install::catch_up();
                LIB.get_or_init(#build)
            }
        }

        #(#formats)*
    }
}
