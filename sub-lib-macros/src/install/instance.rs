//! The one concrete signature under which a function is installed.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{GenericParam, ItemImpl, Lifetime, Path, Type, WherePredicate};

use super::function::Function;
use super::options::Generics;
use crate::syntax::{Passing, Signature, error, lifetimes, text};

/// The `impl` block around a function, with its type parameters filled in.
pub(super) struct Owner {
    pub(super) self_type: Type,
    pub(super) trait_path: Option<Path>,
    /// The lifetimes in `self_type`.
    pub(super) lifetimes: Vec<Lifetime>,
    /// The type as the user wrote it, for the sub's name.
    pub(super) name: String,
    generics: syn::Generics,
    bindings: Bindings,
}

impl Owner {
    pub(super) fn new(block: &ItemImpl, given: Option<&Generics>) -> syn::Result<Self> {
        let mut bindings = Bindings::default();
        bindings.bind(&block.generics, given, "this block")?;
        let written: Type = syn::parse2(bindings.apply(block.self_ty.to_token_stream()))?;
        let trait_path = block
            .trait_
            .as_ref()
            .map(|(path, _)| syn::parse2(bindings.apply(path.to_token_stream())));

        let mut declared: Vec<_> =
            block.generics.lifetimes().map(|param| param.lifetime.clone()).collect();
        let self_type = lifetimes::rewrite(&written, |slot| {
            let fresh = slot
                .name
                .is_none()
                .then(|| lifetimes::named(&format!("'__impl{}", declared.len())))?;
            declared.push(fresh.clone());
            Some(fresh)
        });
        let name = match &written {
            Type::Path(ty) => ty.path.segments.last().map(|segment| segment.ident.to_string()),
            _ => None,
        };
        Ok(Self {
            self_type,
            trait_path: trait_path.transpose()?,
            lifetimes: declared,
            name: name.unwrap_or_else(|| text::of_type(&written)),
            generics: block.generics.clone(),
            bindings,
        })
    }

    /// `<Type>` or `<Type as Trait>`, with `rename` applied to the block's lifetimes.
    fn qualified(&self, rename: impl Fn(&Type) -> Type) -> TokenStream {
        let self_type = rename(&self.self_type);
        let as_trait = self.trait_path.clone().map(|path| {
            let path = rename(&Type::Path(syn::TypePath { attrs: Vec::new(), qself: None, path }));
            quote!(as #path)
        });
        quote!(<#self_type #as_trait>)
    }
}

pub(super) struct Instance {
    pub(super) signature: Signature,
    pub(super) prototype: String,
    /// The function, as an expression.
    pub(super) path: TokenStream,
    /// Type aliases that `signature` refers to.
    pub(super) aliases: Vec<TokenStream>,
}

impl Instance {
    pub(super) fn new(
        function: &Function,
        given: Option<&Generics>,
        owner: Option<&Owner>,
    ) -> syn::Result<Self> {
        let (item, name) = (&function.sig, &function.sig.ident);
        let mut signature = Signature::of_item(item);
        signature.check_erasable()?;
        let mut bindings = owner.map(|owner| owner.bindings.clone()).unwrap_or_default();
        bindings.bind(&item.generics, given, &format!("`{name}`"))?;
        let prototype = bindings.for_display(signature.clone()).prototype();

        let turbofish = given.map(|Generics { arguments, .. }| quote!(::<#(#arguments),*>));
        let mut path = quote!(#name #turbofish);
        if let Some(owner) = owner {
            name_receivers_borrow(&mut signature, item);
            bindings.bind_self(owner);
            signature.lifetimes.extend(owner.lifetimes.iter().cloned());
            let qualified = owner.qualified(|ty| signature.erase_lifetimes(ty));
            path = quote!(#qualified::#path);
        }
        bindings.apply_to(&mut signature);
        for generics in owner.map(|owner| &owner.generics).into_iter().chain([&item.generics]) {
            merge_bounded_lifetimes(&mut signature, generics);
        }
        fix_unconstrained_lifetimes(&mut signature);
        Ok(Self { signature, prototype, path, aliases: bindings.aliases })
    }
}

/// What stands in for each generic parameter and for `Self`.
#[derive(Clone, Default)]
struct Bindings {
    all: Vec<Binding>,
    aliases: Vec<TokenStream>,
}

#[derive(Clone)]
struct Binding {
    name: Ident,
    value: TokenStream,
    /// How `name::Item` is written once `name` is gone.
    projection: Projection,
}

#[derive(Clone)]
enum Projection {
    /// Through a type alias with these bounds: only they say which trait has the `Item`.
    Bounds(TokenStream),
    /// After this qualified type.
    Qualified(TokenStream),
}

impl Bindings {
    fn bind(
        &mut self,
        generics: &syn::Generics,
        given: Option<&Generics>,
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

    fn bind_self(&mut self, owner: &Owner) {
        self.all.push(Binding {
            name: format_ident!("Self"),
            value: owner.self_type.to_token_stream(),
            projection: Projection::Qualified(owner.qualified(Type::clone)),
        });
    }

    fn for_display(&self, mut signature: Signature) -> Signature {
        let plain = |binding: &Binding| Binding {
            projection: Projection::Qualified(binding.value.clone()),
            ..binding.clone()
        };
        Self { all: self.all.iter().map(plain).collect(), aliases: Vec::new() }
            .apply_to(&mut signature);
        signature
    }

    fn apply_to(&mut self, signature: &mut Signature) {
        if !self.all.is_empty() {
            signature.map_types(|ty| {
                let tokens = self.apply(ty.to_token_stream());
                syn::parse2(tokens.clone()).unwrap_or(Type::Verbatim(tokens))
            });
        }
    }

    /// Works on tokens, so that it also reaches array lengths and the input of macros.
    fn apply(&mut self, tokens: TokenStream) -> TokenStream {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let is = |token: &TokenTree, c: char| matches!(token, TokenTree::Punct(punct) if punct.as_char() == c);
        let (mut output, mut index) = (TokenStream::new(), 0);
        while let Some((before, [token, after @ ..])) = tokens.split_at_checked(index) {
            index += 1;
            let is_part_of_name = matches!(before, [.., a, b] if is(a, ':') && is(b, ':'))
                || before.last().is_some_and(|last| is(last, '\''));
            let binding = match token {
                TokenTree::Ident(name) if !is_part_of_name => {
                    self.all.iter().find(|b| b.name == *name).cloned()
                }
                _ => None,
            };
            output.extend(match (token, binding, after) {
                (_, Some(binding), [a, b, TokenTree::Ident(item), ..])
                    if is(a, ':') && is(b, ':') =>
                {
                    index += 3;
                    self.project(&binding, item)
                }
                (_, Some(binding), _) => {
                    Group::new(Delimiter::None, binding.value).into_token_stream()
                }
                (TokenTree::Group(group), ..) => {
                    let mut replaced = Group::new(group.delimiter(), self.apply(group.stream()));
                    replaced.set_span(group.span());
                    replaced.into_token_stream()
                }
                _ => token.to_token_stream(),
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
        WherePredicate::Type(bounded) if param.ident == text::of_type(&bounded.bounded_ty) => {
            Some(&bounded.bounds)
        }
        _ => None,
    });
    let bounds = param.bounds.iter().chain(in_where_clause.flatten());
    let traits = bounds.filter(|bound| matches!(bound, syn::TypeParamBound::Trait(_)));
    Some((param.ident.clone(), quote!(#(#traits)+*)))
}

fn predicates(generics: &syn::Generics) -> impl Iterator<Item = &WherePredicate> {
    generics.where_clause.iter().flat_map(|clause| &clause.predicates)
}

/// Spells out that a method's result borrows from `&self`, which `dyn Fn` has no rule for.
fn name_receivers_borrow(signature: &mut Signature, item: &syn::Signature) {
    let (Some(receiver), Some(output)) = (signature.params.first_mut(), &mut signature.output)
    else {
        return;
    };
    let borrows_self = item.receiver().is_some() && lifetimes::borrows(&receiver.ty);
    if !borrows_self || !lifetimes::any(output, |slot| slot.name.is_none()) {
        return;
    }
    let written = match (receiver.passing(), &receiver.ty) {
        (Passing::Owned, _) => None,
        (_, Type::Reference(reference)) => {
            reference.lifetime.clone().filter(|name| name.ident != "_")
        }
        _ => None,
    };
    let lifetime = written.unwrap_or_else(|| {
        signature.lifetimes.push(lifetimes::named("'__self"));
        lifetimes::named("'__self")
    });
    receiver.ty = lifetimes::fill_elided(&receiver.ty, &lifetime);
    *output = lifetimes::fill_elided(output, &lifetime);
}

/// `for<..>` has no bounds, so `'long: 'short` is met by making the two one lifetime.
fn merge_bounded_lifetimes(signature: &mut Signature, generics: &syn::Generics) {
    let in_where_clause = predicates(generics).filter_map(|predicate| match predicate {
        WherePredicate::Lifetime(bounded) => Some((&bounded.lifetime, &bounded.bounds)),
        _ => None,
    });
    let bounded =
        generics.lifetimes().map(|param| (&param.lifetime, &param.bounds)).chain(in_where_clause);
    let mut pairs: Vec<_> = bounded
        .flat_map(|(long, bounds)| bounds.iter().map(move |short| [long.clone(), short.clone()]))
        .collect();
    while let Some([long, short]) = pairs.pop() {
        if long.ident == "static" || is_implied(signature, &long, &short) {
            continue;
        }
        signature.map_types(|ty| lifetimes::substitute(ty, std::slice::from_ref(&long), &short));
        pairs
            .iter_mut()
            .flatten()
            .filter(|name| **name == long)
            .for_each(|name| *name = short.clone());
    }
}

/// Whether a parameter such as `&'short mut Thing<'long>` already says that `'long: 'short`.
fn is_implied(signature: &Signature, long: &Lifetime, short: &Lifetime) -> bool {
    signature.params.iter().any(|param| match &param.ty {
        Type::Reference(reference)
            if short.ident != "static" && reference.lifetime.as_ref() == Some(short) =>
        {
            lifetimes::any(&reference.elem, |slot| slot.name == Some(long))
        }
        _ => false,
    })
}

/// A lifetime that no parameter mentions may be anything, and so is `'static`.
fn fix_unconstrained_lifetimes(signature: &mut Signature) {
    let is_mentioned = |name: &Lifetime| {
        signature
            .params
            .iter()
            .any(|param| lifetimes::any(&param.ty, |slot| slot.name == Some(name)))
    };
    let (mentioned, free): (Vec<_>, Vec<_>) =
        signature.lifetimes.iter().cloned().partition(is_mentioned);
    signature.lifetimes = mentioned;
    if !free.is_empty() {
        signature.map_types(|ty| lifetimes::substitute(ty, &free, &lifetimes::named("'static")));
    }
}
