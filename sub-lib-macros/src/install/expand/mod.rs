//! Writes one install: the record that `inventory` links into the program, and the function on the
//! package's type.

mod on_type;

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::function::Function;
use super::instance::{Instance, OwningImpl};
use super::options::{InstallRequest, SubName, Target};
use super::unmarked_impl;
use crate::shared::origin::Origin;
use crate::shared::serial::Serial;
use crate::syntax::errors::Errors;
use crate::syntax::lifetimes;
use crate::syntax::spans::{at, local};

/// Checks one install of `function`, and writes its output.
pub(super) fn record(
    request: &InstallRequest,
    function: &Function,
    owner: Option<&OwningImpl>,
) -> syn::Result<TokenStream> {
    let mut errors = Errors::default();
    errors.keep(function.check_callable());
    if request.is_faulty {
        return errors.finish().map(|()| TokenStream::new());
    }
    let instance = errors.finish_with(Instance::new(function, request.generics.as_ref(), owner))?;
    let name = request.name.clone().unwrap_or_else(|| SubName::of(&function.sig.ident));
    Ok(Install { request, function, owner, instance, name }.expand())
}

struct Install<'a> {
    request: &'a InstallRequest,
    function: &'a Function,
    owner: Option<&'a OwningImpl>,
    instance: Instance,
    name: SubName,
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

    /// The name of the constant that holds the output, and the import from [`unmarked_impl`] if it
    /// needs one.
    fn holder(&self) -> (TokenStream, Option<TokenStream>) {
        if self.owner.is_some() {
            return (quote!(_), None);
        }
        let Function { attrs, sig, .. } = self.function;
        let unique = hash((sig.ident.to_string(), &self.request.text, attrs.len()));
        let (holder, import) = unmarked_impl::guard(self.function, unique);
        (holder.into_token_stream(), import)
    }

    /// The record from which the runtime builds the package's `Lib`.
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

    /// The record's `code` field. It is the function itself, or a closure around it if the function
    /// does not implement the signature's `Fn` as it is.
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
        // Function pointers of one signature share one `dyn Fn` vtable, which shortens a debug
        // build by a fifth. An optimised build uses the function's own type, which saves an
        // indirect call.
        let (types, output) =
            (signature.params.iter().map(|param| &param.ty), signature.output_type());
        quote_spanned! {span=>
            #[cfg(debug_assertions)]
            code: &(#path as fn(#(#types),*) -> #output),
            #[cfg(not(debug_assertions))]
            code: &#path
        }
    }

    /// The record's `into` field. For a type, it also checks at compile time that a typed package
    /// takes this signature.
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
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
