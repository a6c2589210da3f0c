//! A signature with every lifetime named, and the bounds and impls that spell it out.

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::{Lifetime, Pat, Type};

use super::glue;
use crate::syntax::crate_path::CratePath;
use crate::syntax::errors::error;
use crate::syntax::lifetimes;
use crate::syntax::signature::Signature;
use crate::syntax::spans::local;
use crate::syntax::tokens::ungroup_type;

/// A signature with no elided lifetimes. A bound such as `Handler<(&str,), &str>` has no elision
/// rules, so it must be written from one of these.
#[derive(Clone)]
pub(super) struct ExplicitSignature {
    krate: CratePath,
    pub(super) signature: Signature,
}

/// The parts of `impl<params> Trait for self_type where predicates`, for a type that the macro
/// declares.
pub(super) struct ImplHeader {
    /// Each parameter ends in a comma, as does each predicate, so that an impl can append its own.
    pub(super) params: TokenStream,
    pub(super) self_type: TokenStream,
    pub(super) predicates: TokenStream,
}

impl ExplicitSignature {
    /// Names each elided lifetime by Rust's rules.
    pub(super) fn new(krate: &CratePath, written: &Signature) -> syn::Result<Self> {
        let mut signature = written.clone();
        for param in &mut signature.params {
            param.ty = lifetimes::rewrite(&param.ty, |slot| {
                let fresh = lifetimes::named(&format!("'__arg{}", signature.lifetimes.len()));
                slot.name.is_none().then(|| {
                    signature.lifetimes.push(fresh.clone());
                    fresh
                })
            });
        }
        let mut output = written.output_type();
        if lifetimes::any(&output, |slot| slot.name.is_none()) {
            match elided_result_lifetime(&signature) {
                Some(lifetime) => output = lifetimes::fill_elided(&output, &lifetime),
                None if written.is_async => {
                    return Ok(Self {
                        krate: krate.clone(),
                        signature: written.with_one_borrow().0,
                    });
                }
                None => {
                    let advice = "say which argument this result borrows from: name a lifetime, \
                                  as in `<'a>(text: &'a str, ..) -> &'a str`, or write `'static`";
                    return Err(error(output, advice));
                }
            }
        }
        if matches!(ungroup_type(&output), Type::Never(_)) {
            let private = krate.private(Span::call_site());
            output = Type::Verbatim(quote!(#private::sub::Never));
        }
        signature.output = Some(output);
        Ok(Self { krate: krate.clone(), signature })
    }

    /// The signature with its lifetimes renamed, for a `for<..>` in a place where the old names may
    /// be in scope.
    ///
    /// An async signature's borrows are also merged into one lifetime, unless the result borrows.
    /// An async `Sub` has only one, and could not be the endpoint otherwise.
    pub(super) fn with_fresh_lifetimes(&self) -> Self {
        let merges = self.signature.is_async && !lifetimes::borrows(&self.output());
        let mut signature =
            if merges { self.signature.with_one_borrow().0 } else { self.signature.clone() };
        for (index, old) in std::mem::take(&mut signature.lifetimes).into_iter().enumerate() {
            let new = lifetimes::named(&format!("'__any{index}"));
            signature.map_types(|ty| lifetimes::substitute(ty, std::slice::from_ref(&old), &new));
            signature.lifetimes.push(new);
        }
        Self { signature, ..self.clone() }
    }

    pub(super) fn binder(&self) -> TokenStream {
        let lifetimes = &self.signature.lifetimes;
        quote!(for<#(#lifetimes),*>)
    }

    pub(super) fn types(&self) -> Vec<&Type> {
        self.signature.params.iter().map(|param| &param.ty).collect()
    }

    pub(super) fn output(&self) -> Type {
        self.signature.output_type()
    }

    /// The first two type arguments of `Handler` and `LayerStep`: `(A, B), R`.
    pub(super) fn call_types(&self) -> TokenStream {
        let (types, output) = (self.types(), self.output());
        quote!((#(#types,)*), #output)
    }

    /// The signature as a function pointer type. Rustc shows it in errors, so lifetimes are elided
    /// again where possible.
    pub(super) fn pointer_type(&self) -> TokenStream {
        let mut signature = self.signature.clone();
        let (mut slots, mut bound) = (0, 0);
        for ty in self.types() {
            lifetimes::any(ty, |slot| {
                slots += 1;
                bound +=
                    usize::from(slot.name.is_some_and(|name| signature.lifetimes.contains(name)));
                false
            });
        }
        if bound == signature.lifetimes.len() && (slots == 1 || !lifetimes::borrows(&self.output()))
        {
            signature.map_types(|ty| self.signature.erase_lifetimes(ty));
            signature.lifetimes.clear();
        }
        let elided = Self { signature, ..self.clone() };
        let (binder, types, output) = (elided.binder(), elided.types(), elided.output());
        quote!(#binder fn(#(#types),*) -> #output)
    }

    /// The marker type that gives `Next` a `call` method with this many parameters.
    pub(super) fn call_marker(&self) -> TokenStream {
        let glue = glue(&self.krate, Span::call_site());
        let count = Literal::usize_unsuffixed(self.signature.params.len());
        let kind = if self.signature.is_async { quote!(AsyncCall) } else { quote!(SyncCall) };
        quote!(#glue::#kind<#count>)
    }

    pub(super) fn handler_trait(&self) -> TokenStream {
        let root = self.krate.root(Span::call_site());
        if self.signature.is_async { quote!(#root::AsyncHandler) } else { quote!(#root::Handler) }
    }

    pub(super) fn handler_bound(&self) -> TokenStream {
        let (binder, handler, types) = (self.binder(), self.handler_trait(), self.call_types());
        quote!(#binder #handler<#types>)
    }

    /// Implements `Expects`, whose bound lets an endpoint closure infer its types from this
    /// signature. `inferred` is a tuple of the signature's generic types.
    pub(super) fn expects_impl(&self, header: &ImplHeader, inferred: &TokenStream) -> TokenStream {
        let ImplHeader { params, self_type, predicates } = header;
        let glue = glue(&self.krate, Span::call_site());
        let (binder, types, output) = (self.binder(), self.types(), self.output());
        if !self.signature.is_async {
            return quote! {
                impl<#params __Code> #glue::Expects<__Code, #inferred> for #self_type
                where
                    #predicates
                    __Code: #binder ::core::ops::Fn(#(#types),*) -> #output,
                {}
            };
        }
        let lifetimes = &self.signature.lifetimes;
        quote! {
            impl<#params __Code, __Call> #glue::Expects<#glue::AsyncClosureEndpoint<__Code, __Call>, #inferred>
                for #self_type
            where
                #predicates
                __Code: #binder ::core::ops::AsyncFn(#(#types),*) -> #output,
                __Call: for<#(#lifetimes),*> ::core::ops::AsyncFn(#glue::LentClosure<'_, __Code>, (#(#types,)*)) -> #output,
            {}
        }
    }

    /// Implements `SpellsSignature` and `Erase`, which turn a handler of this signature into a
    /// `dyn Fn`. The runtime cannot do that generically, because only the macro can spell the
    /// signature's lifetimes.
    pub(super) fn erase_impls(&self, header: &ImplHeader) -> TokenStream {
        let ImplHeader { params, self_type, predicates } = header;
        let (glue, private) =
            (glue(&self.krate, Span::call_site()), self.krate.private(Span::call_site()));
        let (code, arguments) =
            (self.signature.dyn_type(&self.krate), self.signature.argument_names());
        let held = local("held");
        let (lent, bound, own, lend) = if self.signature.is_async {
            let merged = Self { signature: self.signature.with_one_borrow().0, ..self.clone() };
            let (binder, types) = (merged.binder(), merged.call_types());
            let bound = quote!(#binder #glue::DynHandler<#types>);
            let own = quote! {
                let #held = #private::Arc::new(#held);
                #private::Box::new(move |#(#arguments),*| {
                    __Handler::owning(::core::clone::Clone::clone(&#held), (#(#arguments,)*))
                })
            };
            (quote!(dyn #bound), bound, own, quote!(#private::Box::new(#held)))
        } else {
            let own = quote! {
                #private::Box::new(move |#(#arguments),*| __Handler::handle(&#held, (#(#arguments,)*)))
            };
            let lend = quote!(<Self as #glue::Erase<#code, __Handler>>::own(#held));
            (code.clone(), self.handler_bound(), own, lend)
        };
        quote! {
            impl<#params> #glue::SpellsSignature<#code> for #self_type where #predicates {
                type Lent = #lent;

                fn share(#held: #private::Arc<#code>) -> #private::Box<#code> {
                    #private::Box::new(move |#(#arguments),*| #held(#(#arguments),*))
                }
            }

            impl<#params __Handler> #glue::Erase<#code, __Handler> for #self_type
            where
                #predicates
                __Handler: #glue::ThreadSafeStack + 'static + #bound,
            {
                fn own(#held: __Handler) -> #private::Box<#code> {
                    #own
                }

                fn lend(#held: __Handler) -> #private::Box<#lent> {
                    #lend
                }
            }
        }
    }
}

/// The lifetime of a result that names none: that of `&self`, or the only one in the parameters.
fn elided_result_lifetime(signature: &Signature) -> Option<Lifetime> {
    if let Some(first) = signature.params.first()
        && let (Some(Pat::Verbatim(_)), Type::Reference(receiver)) = (&first.pat, &first.ty)
    {
        return receiver.lifetime.clone();
    }
    let mut found: Vec<Lifetime> = Vec::new();
    for param in &signature.params {
        lifetimes::any(&param.ty, |slot| {
            found.extend(slot.name.filter(|name| !found.contains(name)).cloned());
            false
        });
    }
    found.pop().filter(|_| found.is_empty())
}
