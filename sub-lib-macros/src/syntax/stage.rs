//! What lets a sub serve as a named stage of a chain.
//!
//! The syntax says how each parameter is passed, and the runtime's probes judge the types.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, Lifetime, PathArguments, Type};

use super::{CratePath, Passing, Signature, lifetimes, ungroup_type};

/// A constant expression for `Origin::stage`.
pub(crate) fn adapter(krate: &CratePath, signature: &Signature) -> TokenStream {
    let private = krate.private(Span::call_site());
    let probes = Probes { glue: quote!(#private::chain), signature };
    probes.adapter().unwrap_or_else(|| quote!(::core::option::Option::None))
}

struct Probes<'a> {
    glue: TokenStream,
    signature: &'a Signature,
}

impl Probes<'_> {
    /// `None` for a function that plainly is no stage.
    fn adapter(&self) -> Option<TokenStream> {
        let Self { glue, signature } = self;
        let (first, further) = signature.params.split_first().filter(|_| !signature.is_async)?;
        let input = match first.passing() {
            Passing::Owned => self.kind(quote!(Owned), &first.ty),
            Passing::Shared(value) => self.kind(quote!(Shared), value),
            Passing::Exclusive(value) => self.kind(quote!(Exclusive), value),
        }?;
        let further = further.iter().map(|param| self.further(&param.ty, lifetime_of(&first.ty)));
        let further = further.collect::<Option<Vec<_>>>()?;
        let params = quote!(#input, (#(#further,)*));

        let probe = |result, effect| quote!(Probe::<#params, #result, #glue::#effect, _>);
        let keeps_unit = probe(quote!(()), quote!(Keeps));
        let (replaces, keeps) = match signature.output.as_ref().map(ungroup_type) {
            None => (None, keeps_unit),
            Some(Type::Infer(_)) => (Some(quote!(Guess::<#params>)), keeps_unit),
            Some(result) => {
                let result = self.written(result)?;
                (Some(probe(result.clone(), quote!(Replaces))), probe(result, quote!(Keeps)))
            }
        };
        let binds = match first.passing() {
            Passing::Owned => [Some(replaces?), None],
            Passing::Shared(_) => [replaces, Some(keeps)],
            Passing::Exclusive(_) => [None, Some(keeps)],
        };
        let binds = binds.map(|probe| match probe {
            Some(probe) => quote!(#glue::#probe::BIND),
            None => quote!(::core::option::Option::None),
        });
        Some(quote!({
            use #glue::NoStage as _;
            ::core::option::Option::Some(
                &#glue::Adapter { binds: [#(#binds),*], blank: #glue::Blank::<#input>::BLANK },
            )
        }))
    }

    fn further(&self, ty: &Type, first: Option<&Lifetime>) -> Option<TokenStream> {
        match Passing::of(ty) {
            Passing::Exclusive(_) => None,
            Passing::Shared(value) if first.is_some() && lifetime_of(ty) == first => {
                self.kind(quote!(Tied), value)
            }
            Passing::Shared(value) => self.kind(quote!(Shared), value),
            Passing::Owned => match inside_option(ty).map(Passing::of) {
                Some(Passing::Shared(value)) => self.kind(quote!(Optional), value),
                _ => self.kind(quote!(Owned), ty),
            },
        }
    }

    fn kind(&self, kind: TokenStream, ty: &Type) -> Option<TokenStream> {
        let (glue, ty) = (&self.glue, self.written(ty)?);
        Some(quote!(#glue::#kind<#ty>))
    }

    /// `ty` as a probe's argument, if it can be one. Elided lifetimes are inferred there.
    fn written(&self, ty: &Type) -> Option<TokenStream> {
        struct FindUnnameable(bool);
        impl VisitMut for FindUnnameable {
            fn visit_type_mut(&mut self, ty: &mut Type) {
                self.0 |= matches!(ty, Type::Infer(_) | Type::ImplTrait(_) | Type::Never(_));
                visit_mut::visit_type_mut(self, ty);
            }
        }
        let mut ty = lifetimes::substitute(
            ungroup_type(ty),
            &self.signature.lifetimes,
            &lifetimes::named("'static"),
        );
        let mut found = FindUnnameable(matches!(ty, Type::TraitObject(_)));
        found.visit_type_mut(&mut ty);
        (!found.0).then(|| quote!(#ty))
    }
}

/// The name of a reference's lifetime.
fn lifetime_of(ty: &Type) -> Option<&Lifetime> {
    match ungroup_type(ty) {
        Type::Reference(reference) => reference.lifetime.as_ref().filter(|name| name.ident != "_"),
        _ => None,
    }
}

fn inside_option(ty: &Type) -> Option<&Type> {
    let Type::Path(path) = ungroup_type(ty) else { return None };
    let last = path.path.segments.last().filter(|last| last.ident == "Option")?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    match arguments.args.first()? {
        GenericArgument::Type(inner) => Some(inner),
        _ => None,
    }
}
