//! Putting concrete types in place of type parameters and `Self`.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Expr, GenericParam, Type, WherePredicate};

use super::options::GivenGenerics;
use crate::syntax::errors::error;
use crate::syntax::signature::Signature;
use crate::syntax::text;
use crate::syntax::tokens::{is_punct, map_group};

/// The concrete type or value for each generic parameter and for `Self`.
#[derive(Clone, Default)]
pub(super) struct Bindings {
    all: Vec<Binding>,
    /// The type aliases that the replaced types refer to, which the output must declare.
    pub(super) aliases: Vec<TokenStream>,
}

#[derive(Clone)]
struct Binding {
    name: Ident,
    value: TokenStream,
    /// How to write an associated type, such as `T::Item`, once `T` is replaced.
    projection: Projection,
}

#[derive(Clone)]
enum Projection {
    /// Through a generic type alias with these bounds. `Vec<u8>::Item` would be ambiguous, and only
    /// the bounds say which trait has the `Item`.
    Bounds(TokenStream),
    /// As a path that starts with this type, such as `<Type as Trait>`.
    Qualified(TokenStream),
}

impl Bindings {
    /// Pairs the parameters in `generics` with the arguments of the `generics(..)` option.
    /// `subject` names the item in errors.
    pub(super) fn bind(
        &mut self,
        generics: &syn::Generics,
        given: Option<&GivenGenerics>,
        subject: &str,
    ) -> syn::Result<()> {
        let params: Vec<_> =
            generics.params.iter().filter_map(|param| bounded_name(param, generics)).collect();
        let names: Vec<_> = params.iter().map(|(name, _)| name.to_string()).collect();
        let advice = format!("write `generics(..)` with a value for `{}`", names.join("`, `"));
        let arguments = match (given, params.first()) {
            (None, None) => return Ok(()),
            (None, Some((first, _))) => {
                return Err(error(
                    first,
                    format!("{subject} is generic, and a sub has one signature; {advice}"),
                ));
            }
            (Some(given), None) => {
                return Err(syn::Error::new(
                    given.span,
                    format!("{subject} has no type parameters; remove `generics(..)`"),
                ));
            }
            (Some(given), Some(_)) if given.arguments.len() != params.len() => {
                return Err(syn::Error::new(
                    given.span,
                    format!("wrong number of generic arguments; {advice}"),
                ));
            }
            (Some(given), Some(_)) => &given.arguments,
        };
        self.all.extend(params.into_iter().zip(arguments).map(|((name, bounds), argument)| {
            Binding {
                name,
                value: argument.to_token_stream(),
                projection: Projection::Bounds(bounds),
            }
        }));
        Ok(())
    }

    /// `qualified` is `<Type>` or `<Type as Trait>`.
    pub(super) fn bind_self(&mut self, self_type: &Type, qualified: TokenStream) {
        self.all.push(Binding {
            name: format_ident!("Self"),
            value: self_type.to_token_stream(),
            projection: Projection::Qualified(qualified),
        });
    }

    /// The signature with concrete types but without aliases, for the prototype that people read.
    pub(super) fn for_display(&self, mut signature: Signature) -> Signature {
        self.with_paths(TokenStream::clone).apply_to(&mut signature);
        signature
    }

    /// Replaces the bound names in an expression, where `T::default()` becomes `<u8>::default()`.
    pub(super) fn in_expression(&self, expression: &Expr) -> TokenStream {
        self.with_paths(|value| quote!(<#value>)).apply(expression.to_token_stream())
    }

    /// The same bindings, with each path such as `T::Item` starting as `start` says.
    fn with_paths(&self, start: fn(&TokenStream) -> TokenStream) -> Self {
        let qualified = |binding: &Binding| Binding {
            projection: Projection::Qualified(start(&binding.value)),
            ..binding.clone()
        };
        Self { all: self.all.iter().map(qualified).collect(), aliases: Vec::new() }
    }

    pub(super) fn apply_to(&mut self, signature: &mut Signature) {
        if !self.all.is_empty() {
            signature.map_types(|ty| {
                let tokens = self.apply(ty.to_token_stream());
                syn::parse2(tokens.clone()).unwrap_or(Type::Verbatim(tokens))
            });
        }
    }

    /// Replaces the bound names. It works on tokens, so that it also reaches array lengths and the
    /// input of macros.
    pub(super) fn apply(&mut self, tokens: TokenStream) -> TokenStream {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let (mut output, mut index) = (TokenStream::new(), 0);
        while let Some((before, [token, after @ ..])) = tokens.split_at_checked(index) {
            index += 1;
            let is_part_of_name = matches!(before, [.., a, b] if is_punct(a, ':') && is_punct(b, ':'))
                || before.last().is_some_and(|last| is_punct(last, '\''));
            let binding = match token {
                TokenTree::Ident(name) if !is_part_of_name => {
                    self.all.iter().find(|b| b.name == *name).cloned()
                }
                _ => None,
            };
            output.extend(match (token, binding, after) {
                (_, Some(binding), [a, b, TokenTree::Ident(item), ..])
                    if is_punct(a, ':') && is_punct(b, ':') =>
                {
                    index += 3;
                    self.project(&binding, item)
                }
                (_, Some(binding), _) => {
                    Group::new(Delimiter::None, binding.value).into_token_stream()
                }
                _ => map_group(token, |inside| Some(self.apply(inside)))
                    .map_or_else(|| token.to_token_stream(), Into::into),
            });
        }
        output
    }

    fn project(&mut self, binding: &Binding, item: &Ident) -> TokenStream {
        let Binding { name, value, projection } = binding;
        match projection {
            Projection::Qualified(ty) => quote!(#ty::#item),
            Projection::Bounds(bounds) => {
                // The parameter stays a parameter inside its own alias.
                let others = self.all.iter().filter(|other| other.name != *name).cloned().collect();
                let mut inner = Self { all: others, aliases: std::mem::take(&mut self.aliases) };
                let bounds = inner.apply(bounds.clone());
                self.aliases = inner.aliases;
                let alias = format_ident!("__Projection{}", self.aliases.len());
                self.aliases.push(
                    quote!(#[allow(type_alias_bounds)] type #alias<#name: #bounds> = #name::#item;),
                );
                quote!(#alias<#value>)
            }
        }
    }
}

/// A type or const parameter's name and trait bounds.
fn bounded_name(param: &GenericParam, generics: &syn::Generics) -> Option<(Ident, TokenStream)> {
    let param = match param {
        GenericParam::Lifetime(_) => return None,
        GenericParam::Const(param) => return Some((param.ident.clone(), TokenStream::new())),
        GenericParam::Type(param) => param,
    };
    let in_where_clause = predicates(generics).filter_map(|predicate| match predicate {
        WherePredicate::Type(bounded) if param.ident == text::of_code(&bounded.bounded_ty) => {
            Some(&bounded.bounds)
        }
        _ => None,
    });
    let bounds = param.bounds.iter().chain(in_where_clause.flatten());
    let traits = bounds.filter(|bound| matches!(bound, syn::TypeParamBound::Trait(_)));
    Some((param.ident.clone(), quote!(#(#traits)+*)))
}

pub(super) fn predicates(generics: &syn::Generics) -> impl Iterator<Item = &WherePredicate> {
    generics.where_clause.iter().flat_map(|clause| &clause.predicates)
}
