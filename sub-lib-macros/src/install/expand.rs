//! What one install writes: a link-time record, and the function on its type.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Pat, Type, Visibility};

use super::function::Function;
use super::instance::{Instance, Owner};
use super::options::{Name, Request, Target};
use super::stray;
use crate::syntax::make::Origin;
use crate::syntax::serial::Serial;
use crate::syntax::{Errors, at, lifetimes, local, text};

pub(super) fn record(
    request: &Request,
    function: &Function,
    owner: Option<&Owner>,
) -> syn::Result<TokenStream> {
    let mut errors = Errors::default();
    errors.keep(function.check_callable());
    if request.is_faulty {
        return errors.finish().map(|()| TokenStream::new());
    }
    let instance = errors.finish_with(Instance::new(function, request.generics.as_ref(), owner))?;
    let name = request.name.clone().unwrap_or_else(|| Name::of(&function.sig.ident));
    Ok(Install { request, function, owner, instance, name }.expand())
}

struct Install<'a> {
    request: &'a Request,
    function: &'a Function,
    owner: Option<&'a Owner>,
    instance: Instance,
    name: Name,
}

impl Install<'_> {
    fn expand(&self) -> TokenStream {
        let (holder, guard) = self.holder();
        let (conditions, allowances) = (self.function.conditions(), self.function.allowances());
        let (aliases, on_type, submission) =
            (&self.instance.aliases, self.on_type(), self.submission());
        quote! {
            #conditions
            #allowances
            const #holder: () = { #guard #(#aliases)* #on_type #submission };
        }
    }

    /// The name of the constant that holds the output, and what guards it.
    fn holder(&self) -> (TokenStream, Option<TokenStream>) {
        if self.owner.is_some() {
            return (quote!(_), None);
        }
        let Function { attrs, sig, .. } = self.function;
        let unique = hash((sig.ident.to_string(), &self.request.text, attrs.len()));
        let (holder, import) = stray::guard(self.function, unique);
        (holder.into_token_stream(), import)
    }

    fn submission(&self) -> TokenStream {
        let (krate, signature) = (&self.request.krate, &self.instance.signature);
        let (private, dyn_type) = (krate.private(Span::call_site()), signature.dyn_type(krate));
        let mut origin =
            Origin::of_item(&self.function.attrs, &self.function.sig).with_stage(krate, signature);
        origin.prototype.clone_from(&self.instance.prototype);
        if let Some(owner) = self.owner {
            origin.name = format!("{}::{}", owner.name, origin.name);
        } else if let Some(serial) = Serial::find(&self.function.body) {
            origin.attachments.push(serial.attachment(krate));
        }
        let (into, code, origin) = (self.target(), self.code(), origin.constant(krate));
        let (name, reinstall, borrowed) = (&self.name.text, self.request.reinstall, local("code"));
        quote! {
            type __Signature = #dyn_type;

            fn __into_box(#borrowed: &'static __Signature) -> #private::Box<__Signature> {
                #private::install::boxed(#borrowed)
            }

            #private::inventory::submit! {
                #private::install::Install {
                    into: #into,
                    name: #name,
                    reinstall: #reinstall,
                    sub: &#private::sub::LinkedSub::<__Signature> {
                        #code,
                        into_box: __into_box,
                        origin: #origin,
                    },
                }
            }
        }
    }

    /// The field `code`: the function, or a closure where the function is not an `Fn` of the signature.
    fn code(&self) -> TokenStream {
        let Instance { signature, path, .. } = &self.instance;
        let (span, arguments) = (at(self.function.sig.ident.span()), signature.argument_names());
        if signature.is_async {
            let private = self.request.krate.private(span);
            return quote_spanned!(span=> code: &|#(#arguments),*| #private::Box::pin(#path(#(#arguments),*)));
        }
        if self.function.sig.abi.is_some() || !signature.lifetimes.is_empty() {
            return quote_spanned!(span=> code: &|#(#arguments),*| #path(#(#arguments),*));
        }
        // Pointers of one signature share their `dyn Fn` glue, which shortens a debug build by a
        // fifth. An optimised build has glue for each function, and so one indirect call less.
        let (types, output) =
            (signature.params.iter().map(|param| &param.ty), signature.output_type());
        quote_spanned! {span=>
            #[cfg(debug_assertions)]
            code: &(#path as fn(#(#types),*) -> #output),
            #[cfg(not(debug_assertions))]
            code: &#path
        }
    }

    fn target(&self) -> TokenStream {
        let private = self.request.krate.private(Span::call_site());
        let ty = match (&self.request.into, self.owner) {
            (Some(Target::Named(name)), _) => {
                return quote!(#private::install::Target::Named(#name));
            }
            (None, None) => return quote!(#private::install::Target::Named(::core::module_path!())),
            (Some(Target::Type(ty)), _) => (**ty).clone(),
            (None, Some(owner)) => lifetimes::substitute(
                &owner.self_type,
                &owner.lifetimes,
                &lifetimes::named("'static"),
            ),
        };
        // A typed package's refusal points at the function's name.
        let found = Ident::new("__Signature", self.function.sig.ident.span());
        quote!({
            use #private::install::AnySignature as _;
            #private::install::PackageOf::<#ty>::RULE.admit::<#found>()
        })
    }

    /// `Type::name(..)`, which also makes a second install of the name a compile error.
    fn on_type(&self) -> Option<TokenStream> {
        if self.request.plugin || self.request.reinstall {
            return None;
        }
        let own = self.owner.filter(|owner| match &self.request.into {
            Some(Target::Type(ty)) => text::of_type(ty) == text::of_type(&owner.self_type),
            into => into.is_none(),
        });
        let ty = match (own, &self.request.into) {
            (Some(owner), _) if owner.trait_path.is_some() => return None,
            (Some(_), _) if self.name.text == Name::of(&self.function.sig.ident).text => {
                return None;
            }
            (Some(owner), _) => &owner.self_type,
            (None, Some(Target::Type(ty))) => ty,
            (None, _) => return None,
        };
        let declared = own.map_or(&[][..], |owner| &owner.lifetimes);
        let span = at(self.name.span);
        let function = match self.name.ident() {
            Some(name) => self.forwarder(&name, own),
            None => self.placeholder(),
        };
        Some(quote_spanned! {span=>
            #[allow(non_local_definitions, dead_code, private_interfaces)]
            impl<#(#declared),*> #ty { #function }
        })
    }

    /// For a name that is no identifier: a function that only serves to collide with its twin.
    fn placeholder(&self) -> TokenStream {
        let readable = self.name.text.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let span = Span::call_site().located_at(self.name.span);
        let name = format_ident!("_{readable}_{:x}", hash(&self.name.text) >> 32, span = span);
        quote_spanned!(span=> fn #name() {})
    }

    /// A function that only calls the installed one. On its `own` type, a method stays a method.
    fn forwarder(&self, name: &Ident, own: Option<&Owner>) -> TokenStream {
        let Function { attrs, vis, sig, .. } = self.function;
        let Instance { signature, path, .. } = &self.instance;
        let span = at(self.name.span);
        let is_kept = |attr: &&syn::Attribute| {
            ["doc", "deprecated", "must_use", "track_caller"]
                .iter()
                .any(|name| attr.path().is_ident(name))
        };
        let attrs = attrs.iter().filter(is_kept);
        // Installing publishes it: by name, the whole program can call it anyway.
        let vis = if matches!(vis, Visibility::Public(_)) {
            quote_spanned!(span=> pub)
        } else {
            quote_spanned!(span=> pub(crate))
        };
        let declared = signature
            .lifetimes
            .iter()
            .filter(|name| own.is_none_or(|owner| !owner.lifetimes.contains(name)));
        let mut names = signature.argument_names();
        for (name, param) in names.iter_mut().zip(&signature.params) {
            match &param.pat {
                Some(Pat::Ident(binding))
                    if binding.ident != sig.ident
                        && !binding.ident.to_string().starts_with('_') =>
                {
                    *name = binding.ident.clone();
                    name.set_span(span);
                }
                Some(Pat::Verbatim(_)) if own.is_some() => *name = Ident::new("self", span),
                _ => {}
            }
        }
        let types = signature.params.iter().map(|param| &param.ty);
        let output = signature.output.as_ref().map(|ty: &Type| quote_spanned!(span=> -> #ty));
        let (constness, asyncness) = (
            sig.constness.map(|_| quote_spanned!(span=> const)),
            sig.asyncness.map(|_| quote_spanned!(span=> async)),
        );
        let wait = sig.asyncness.map(|_| quote_spanned!(span=> .await));
        let mut name = name.clone();
        name.set_span(Span::call_site().located_at(self.name.span));
        quote_spanned! {span=>
            #(#attrs)*
            #[inline]
            #vis #constness #asyncness fn #name<#(#declared),*>(#(#names: #types),*) #output {
                #path(#(#names),*) #wait
            }
        }
    }
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
