//! `package!`.
//!
//! `package!(pub Text)` declares `pub struct Text;`, which derefs to the `Lib` of all that is
//! installed into it. With a signature, it derefs to a `TypedLib`.

use darling::FromMeta;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Attribute, Ident, Token, Type, Visibility};

use crate::syntax::crate_path::CratePath;
use crate::syntax::editor::notes::is_in_editor;
use crate::syntax::errors::Errors;
use crate::syntax::lifetimes;
use crate::syntax::options::{OptionValue, Options};
use crate::syntax::signature::Signature;
use crate::syntax::spans::at;

const USAGE: &str =
    "`package!(pub Text)` or `package!(pub Commands: fn(&str) -> String, meta = Kind)`";

struct PackageHead {
    attrs: Vec<Attribute>,
    vis: Visibility,
    name: Ident,
}

/// What a package asks of each install.
#[derive(Default)]
struct Demands {
    signature: Option<Signature>,
    meta: Option<Type>,
}

#[derive(Default, FromMeta)]
struct PackageOptions {
    meta: Option<OptionValue>,
}

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    let (krate, input) = CratePath::split_off(input);
    let split = |input: ParseStream| Ok((parse_head(input)?, input.parse::<TokenStream>()?));
    let (head, rest) = match split.parse2(input) {
        Ok(parts) => parts,
        Err(error) => return error.into_compile_error(),
    };
    // After a mistake, the package keeps what was read, so that its uses still resolve.
    let mut demands = Demands::default();
    let read = (|input: ParseStream| demands.read(input)).parse2(rest);
    let (package, error) =
        (declare(&krate, &head, &demands), read.err().map(syn::Error::into_compile_error));
    quote!(#package #error)
}

fn parse_head(input: ParseStream) -> syn::Result<PackageHead> {
    let (attrs, vis) = (Attribute::parse_outer(input)?, input.parse()?);
    if !input.peek(Ident) {
        return Err(input.error(format!("expected the package's name, as in {USAGE}")));
    }
    Ok(PackageHead { attrs, vis, name: input.parse()? })
}

impl Demands {
    fn read(&mut self, input: ParseStream) -> syn::Result<()> {
        if input.peek(Token![:]) && !input.peek(Token![::]) {
            input.parse::<Token![:]>()?;
            let signature = input.parse::<Signature>()?;
            signature.check_erasable()?;
            self.signature = Some(signature);
        }
        let mut options = TokenStream::new();
        let is_option =
            |input: ParseStream| input.peek(Ident) && (input.peek2(Token![=]) || is_in_editor());
        if input.parse::<Option<Token![,]>>()?.is_some() && is_option(input) {
            while !input.is_empty() && !input.peek(Token![;]) {
                options.extend([input.parse::<TokenTree>()?]);
            }
        }
        input.parse::<Option<Token![;]>>()?;
        if !input.is_empty() {
            return Err(input.error(format!("`package!` declares one package, as in {USAGE}")));
        }
        let mut errors = Errors::default();
        let written: PackageOptions =
            syn::parse2::<Options>(options)?.read(&["meta = Type"], &mut errors);
        let meta = written.meta.and_then(|value| {
            errors.keep(value.parse("expected the type of each install's `meta`"))
        });
        self.meta = meta.map(|ty| lifetimes::fill_elided(&ty, &lifetimes::named("'static")));
        errors.finish()
    }
}

fn declare(krate: &CratePath, head: &PackageHead, demands: &Demands) -> TokenStream {
    let PackageHead { attrs, vis, name } = head;
    let (root, private) = (krate.root(Span::call_site()), krate.private(Span::call_site()));
    let (target, build) =
        match demands.signature.as_ref().map(|signature| signature.dyn_type(krate)) {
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
    let meta = demands.meta.as_ref().map(|ty| {
        quote_spanned!(at(ty.span())=> #allowance impl #private::install::DemandsMeta for #name { type Meta = #ty; })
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
        #meta
    }
}
