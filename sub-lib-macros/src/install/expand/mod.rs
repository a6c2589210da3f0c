//! Writes one install: the record that `inventory` links into the program, and the function on the
//! package's type.

mod meta;
mod on_type;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Type;

use super::function::Function;
use super::instance::{Instance, OwningImpl};
use super::options::{GivenName, InstallRequest, Target};
use crate::shared::name::SubName;
use crate::shared::origin::Origin;
use crate::shared::placement;
use crate::shared::serial::Serial;
use crate::shared::with_data::{DataAccess, Parameters};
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
    let mut instance =
        errors.finish_with(Instance::new(function, request.generics.as_ref(), owner))?;
    let resolve = |default: &syn::Expr| instance.bindings.in_expression(default);
    let parameters = Parameters::read(&instance.signature, request.access, &resolve)?;
    let mut helpers = parameters.defaults.clone();
    if instance.signature.is_async && request.access != DataAccess::Closed {
        helpers.extend(instance.declare_send(&function.sig.ident));
    }
    let name =
        request.name.clone().unwrap_or_else(|| GivenName::Text(SubName::of(&function.sig.ident)));
    Install { request, function, owner, instance, name, parameters, helpers }.expand()
}

struct Install<'a> {
    request: &'a InstallRequest,
    function: &'a Function,
    owner: Option<&'a OwningImpl>,
    instance: Instance,
    name: GivenName,
    parameters: Parameters,
    /// Functions that the rest of the output calls.
    helpers: TokenStream,
}

impl Install<'_> {
    fn expand(&self) -> syn::Result<TokenStream> {
        let (conditions, allowances) = (self.function.conditions(), self.function.allowances());
        let (aliases, helpers) = (&self.instance.bindings.aliases, &self.helpers);
        let (on_type, submission) = (self.on_type(), self.submission(&self.origin()?));
        let constant = quote! {
            #conditions
            #allowances
            const _: () = { #(#aliases)* #helpers #on_type #submission };
        };
        if self.owner.is_some() {
            return Ok(constant);
        }
        let advice = "add_install_to_the_impl_block_too";
        Ok(placement::outside_impl(&self.request.krate, advice, constant))
    }

    fn origin(&self) -> syn::Result<Origin> {
        let krate = &self.request.krate;
        let mut origin = Origin::of_item(&self.function.attrs, &self.function.sig);
        // Every call looks for the invoker, so it goes first.
        #[cfg(any(test, feature = "invoke"))]
        if self.request.access != DataAccess::Closed {
            let callee = crate::shared::with_data::Callee {
                krate,
                access: self.request.access,
                signature: &self.instance.signature,
                parameters: &self.parameters,
                name_span: self.function.sig.ident.span(),
                result_span: crate::syntax::spans::result_span(&self.function.sig),
            };
            origin.attachments.push(callee.function_invoker(&self.instance.path)?);
        }
        origin = self.parameters.note_in(origin, krate, &self.instance.signature);
        origin.attachments.extend(self.meta_attachments());
        origin.prototype.clone_from(&self.instance.prototype);
        if let Some(owner) = self.owner {
            origin.name = format!("{}::{}", owner.name, origin.name);
        } else if let Some(serial) = Serial::find(&self.function.body) {
            origin.attachments.push(serial.attachment(krate));
        }
        Ok(origin)
    }

    /// The record from which the runtime builds the package's `Lib`.
    fn submission(&self, origin: &Origin) -> TokenStream {
        let (krate, signature) = (&self.request.krate, &self.instance.signature);
        let (private, dyn_type) = (krate.private(Span::call_site()), signature.dyn_type(krate));
        let (into, code, origin) = (self.target(), self.code(), origin.constant(krate));
        let (reinstall, borrowed) = (self.request.reinstall, local("code"));
        let name = match &self.name {
            GivenName::Text(name) => name.text.to_token_stream(),
            GivenName::Constant(path) => self.instance.bindings.in_expression(path),
        };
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

    /// The package's type, unless it has only a name.
    fn package_type(&self) -> Option<Type> {
        match (&self.request.into, self.owner) {
            (Some(Target::Type(ty)), _) => Some((**ty).clone()),
            (None, Some(OwningImpl { self_type, lifetimes, .. })) => {
                Some(lifetimes::substitute(self_type, lifetimes, &lifetimes::named("'static")))
            }
            _ => None,
        }
    }

    /// The record's `into` field. For a type, it also checks at compile time that the package takes this
    /// signature, and misses no `meta`.
    fn target(&self) -> TokenStream {
        let private = self.request.krate.private(Span::call_site());
        let Some(ty) = self.package_type() else {
            return match &self.request.into {
                Some(Target::Named(name)) => quote!(#private::install::Target::Named(#name)),
                _ => quote!(#private::install::Target::Named(::core::module_path!())),
            };
        };
        // A package's refusal points at the function's name.
        let found = Ident::new("__Signature", self.function.sig.ident.span());
        let package = quote!(#private::install::PackageOf::<#ty>);
        let no_meta =
            self.request.meta.is_empty().then(|| quote!(#package::META.left_out::<#found>();));
        quote!({
            use #private::install::NoDemand as _;
            #no_meta
            #package::RULE.admit::<#found>()
        })
    }
}
