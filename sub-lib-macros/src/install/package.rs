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
use crate::syntax::errors::Errors;
use crate::syntax::options::{OptionValue, Options};
use crate::syntax::signature::Signature;
use crate::syntax::spans::at;

const USAGE: &str = "`package!(pub Text)` or `package!(pub Commands: fn(&str) -> String)`";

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
    match parse_demands.parse2(rest) {
        Ok(demands) => declare(&krate, &head, &demands),
        Err(error) => {
            let (stand_in, error) =
                (declare(&krate, &head, &Demands::default()), error.into_compile_error());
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

fn parse_demands(input: ParseStream) -> syn::Result<Demands> {
    let mut signature = None;
    if input.peek(Token![:]) && !input.peek(Token![::]) {
        input.parse::<Token![:]>()?;
        signature.insert(input.parse::<Signature>()?).check_erasable()?;
    }
    let mut options = TokenStream::new();
    if input.parse::<Option<Token![,]>>()?.is_some() {
        while !input.is_empty() && !input.peek(Token![;]) {
            options.extend([input.parse::<TokenTree>()?]);
        }
    }
    input.parse::<Option<Token![;]>>()?;
    let second_package = options.clone().into_iter().next().filter(|first| {
        first.to_string().starts_with(char::is_uppercase) || first.to_string() == "pub"
    });
    if second_package.is_some() || !input.is_empty() {
        let span = second_package.map_or(input.span(), |name| name.span());
        return Err(syn::Error::new(
            span,
            format!("`package!` declares one package, as in {USAGE}"),
        ));
    }
    let mut errors = Errors::default();
    let written: PackageOptions =
        syn::parse2::<Options>(options)?.read(&["meta = Type"], &mut errors);
    let meta = written.meta.map(|value| value.parse("expected the type of each install's `meta`"));
    errors.finish_with(meta.transpose().map(|meta| Demands { signature, meta }))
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
