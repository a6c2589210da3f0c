//! A layer's generic parameters and bounds, in a form from which each generated item can take the
//! part that it needs.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{GenericParam, Lifetime, Type, WherePredicate};

use crate::syntax::tokens::is_punct;
use crate::syntax::walk;

#[derive(Clone)]
pub(super) enum Generic {
    Lifetime(Lifetime),
    Type(Ident),
    Const(Ident, Box<Type>),
}

impl Generic {
    /// Whether `tokens` mention this parameter.
    pub(super) fn is_in(&self, tokens: impl ToTokens) -> bool {
        self.occurs(tokens.into_token_stream(), &|_| true)
    }

    /// Whether rustc can infer this parameter from `types`. A mention in `T::Item` or
    /// `<T as Trait>::Item` is not enough.
    pub(super) fn is_fixed_by(&self, types: impl ToTokens) -> bool {
        let projects = |after: &TokenTree| matches!(after.to_string().as_str(), ":" | "as");
        self.occurs(types.into_token_stream(), &|after| !after.is_some_and(projects))
    }

    fn occurs(&self, tokens: TokenStream, counts: &dyn Fn(Option<&TokenTree>) -> bool) -> bool {
        let (name, is_lifetime) = match self {
            Self::Lifetime(lifetime) => (&lifetime.ident, true),
            Self::Type(name) | Self::Const(name, _) => (name, false),
        };
        let mut tokens = tokens.into_iter().peekable();
        let mut follows_tick = false;
        while let Some(token) = tokens.next() {
            let found = match &token {
                TokenTree::Group(group) => self.occurs(group.stream(), counts),
                TokenTree::Ident(ident) => {
                    ident == name && follows_tick == is_lifetime && counts(tokens.peek())
                }
                _ => false,
            };
            if found {
                return true;
            }
            follows_tick = is_punct(&token, '\'');
        }
        false
    }

    pub(super) fn declaration(&self) -> TokenStream {
        match self {
            Self::Const(name, ty) => quote!(const #name: #ty),
            _ => self.to_token_stream(),
        }
    }

    /// A type that mentions this parameter, for use in a `PhantomData`.
    pub(super) fn marker(&self) -> Option<TokenStream> {
        match self {
            Self::Lifetime(lifetime) => Some(quote!(&#lifetime ())),
            Self::Type(name) => Some(quote!(::core::marker::PhantomData<#name>)),
            Self::Const(..) => None,
        }
    }
}

impl ToTokens for Generic {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Lifetime(lifetime) => lifetime.to_tokens(tokens),
            Self::Type(name) | Self::Const(name, _) => name.to_tokens(tokens),
        }
    }
}

/// One bound on one type or lifetime.
#[derive(Clone)]
pub(super) struct Predicate {
    pub(super) subject: TokenStream,
    pub(super) bound: TokenStream,
}

impl ToTokens for Predicate {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { subject, bound } = self;
        tokens.extend(quote!(#subject: #bound,));
    }
}

#[derive(Clone, Default)]
pub(super) struct LayerGenerics {
    pub(super) params: Vec<Generic>,
    pub(super) predicates: Vec<Predicate>,
}

impl LayerGenerics {
    pub(super) fn of(written: &syn::Generics) -> Self {
        let mut generics = Self::default();
        for param in &written.params {
            let param = match param {
                GenericParam::Lifetime(param) => {
                    generics.bound(&param.lifetime, &param.bounds);
                    Generic::Lifetime(param.lifetime.clone())
                }
                GenericParam::Type(param) => {
                    generics.bound(&param.ident, &param.bounds);
                    Generic::Type(param.ident.clone())
                }
                GenericParam::Const(param) => {
                    Generic::Const(param.ident.clone(), Box::new(param.ty.clone()))
                }
            };
            generics.params.push(param);
        }
        for predicate in written.where_clause.iter().flat_map(|clause| &clause.predicates) {
            match predicate {
                WherePredicate::Lifetime(each) => generics.bound(&each.lifetime, &each.bounds),
                WherePredicate::Type(syn::PredicateType {
                    lifetimes, bounded_ty, bounds, ..
                }) => {
                    generics.bound(quote!(#lifetimes #bounded_ty), bounds);
                }
                _ => {}
            }
        }
        generics
    }

    pub(super) fn bound(
        &mut self,
        subject: impl ToTokens,
        bounds: impl IntoIterator<Item: ToTokens>,
    ) {
        let predicate = |bound| Predicate { subject: subject.to_token_stream(), bound };
        self.predicates.extend(bounds.into_iter().map(ToTokens::into_token_stream).map(predicate));
    }

    /// Gives each `impl Trait` in `ty` a type parameter of its own.
    pub(super) fn name_impl_traits(&mut self, ty: &mut Type) {
        walk::inner_types(ty, &mut |inner| {
            self.name_impl_traits(inner);
            false
        });
        if let Type::ImplTrait(written) = ty {
            let name = format_ident!("__Impl{}", self.params.len());
            self.bound(&name, &written.bounds);
            *ty = Type::Verbatim(name.to_token_stream());
            self.params.push(Generic::Type(name));
        }
    }

    /// The parameters that `keep` accepts, with the bounds that mention no other parameter.
    pub(super) fn only(&self, keep: impl Fn(&Generic) -> bool) -> Self {
        let (params, dropped): (Vec<_>, Vec<_>) = self.params.iter().cloned().partition(keep);
        let stands = |predicate: &&Predicate| !dropped.iter().any(|param| param.is_in(predicate));
        Self { params, predicates: self.predicates.iter().filter(stands).cloned().collect() }
    }

    pub(super) fn types(&self) -> impl Iterator<Item = &Generic> {
        self.params.iter().filter(|param| matches!(param, Generic::Type(_)))
    }

    /// The parameters, lifetimes first, each followed by a comma.
    pub(super) fn declarations(&self) -> TokenStream {
        let (lifetimes, others): (Vec<_>, Vec<_>) =
            self.params.iter().partition(|param| matches!(param, Generic::Lifetime(_)));
        let params = lifetimes.into_iter().chain(others).map(Generic::declaration);
        quote!(#(#params,)*)
    }

    pub(super) fn clause(&self) -> TokenStream {
        self.predicates.iter().map(ToTokens::to_token_stream).collect()
    }
}
