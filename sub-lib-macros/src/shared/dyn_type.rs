//! Writes a signature as a `dyn Fn` type or as a trait bound.
//!
//! `async fn(&str) -> u8` becomes `dyn Send + Sync + for<'a> Fn(&'a str) -> BoxFuture<'a, u8>`.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Lifetime, Type};

use crate::syntax::crate_path::CratePath;
use crate::syntax::lifetimes;
use crate::syntax::signature::{Param, Signature};
use crate::syntax::tokens::ungroup_type;

impl Signature {
    /// The `F` of a `Sub<F>`, which is also what `sig!` gives. After a `&`, it needs parentheses.
    pub(crate) fn dyn_type(&self, krate: &CratePath) -> TokenStream {
        let call = self.bound(krate, &quote!(Fn));
        // `Fn` comes last, where its result cannot swallow a `+`.
        quote!(dyn ::core::marker::Send + ::core::marker::Sync + #call)
    }

    /// The signature as a trait bound. `kind` is `Fn` or `FnMut`.
    pub(crate) fn bound(&self, krate: &CratePath, kind: &TokenStream) -> TokenStream {
        let (signature, output) = if self.is_async {
            let (signature, future) = self.with_one_borrow();
            let (root, output) = (krate.root(Span::call_site()), signature.nameable_output(krate));
            (signature, quote!(#root::BoxFuture<#future, #output>))
        } else {
            (self.clone(), self.nameable_output(krate))
        };
        let lifetimes = &signature.lifetimes;
        let binder = (!lifetimes.is_empty()).then(|| quote!(for<#(#lifetimes),*>));
        let types = signature.params.iter().map(|param| &param.ty);
        quote!(#binder ::core::ops::#kind(#(#types),*) -> #output)
    }

    /// The result type, with an alias in place of `!`, which stable Rust cannot write in a bound.
    fn nameable_output(&self, krate: &CratePath) -> TokenStream {
        let output = self.output_type();
        if matches!(ungroup_type(&output), Type::Never(_)) {
            let private = krate.private(Span::call_site());
            return quote!(#private::sub::Never);
        }
        output.into_token_stream()
    }

    /// The signature with every lifetime named, and the lifetime of a future that borrows the
    /// arguments.
    ///
    /// A boxed future has one lifetime, so all outermost borrows share it: `(&A, &mut B<'_>)`
    /// becomes `(&'call A, &'call mut B<'other>)`. A nested lifetime keeps a name of its own,
    /// because behind a `&mut` it could not be shortened to match.
    pub(crate) fn with_one_borrow(&self) -> (Self, Lifetime) {
        let is_outermost = |name: &Lifetime| {
            let found =
                |param: &Param| lifetimes::any(&param.ty, |s| !s.is_nested && s.name == Some(name));
            self.params.iter().any(found)
        };
        let (merged, mut declared): (Vec<_>, Vec<_>) =
            self.lifetimes.iter().cloned().partition(is_outermost);
        let mut borrows = !merged.is_empty();
        // The prototype's length makes the names unique. A `sig!` nested in this signature is
        // shorter, so its lifetimes cannot shadow these.
        let unique = self.prototype().len();
        let call = lifetimes::named(&format!("'__call{unique}"));
        let mut signature = self.clone();
        for param in &mut signature.params {
            param.ty = lifetimes::rewrite(&param.ty, |slot| match slot.name {
                Some(_) => None,
                None if slot.is_nested => {
                    declared.push(lifetimes::named(&format!("'__call{unique}_{}", declared.len())));
                    declared.last().cloned()
                }
                None => {
                    borrows = true;
                    Some(call.clone())
                }
            });
        }
        let future = if borrows { call } else { lifetimes::named("'static") };
        signature.map_types(|ty| lifetimes::substitute(ty, &merged, &future));
        signature.output = signature.output.map(|ty| lifetimes::fill_elided(&ty, &future));
        signature.lifetimes = borrows.then(|| future.clone()).into_iter().chain(declared).collect();
        (signature, future)
    }
}
