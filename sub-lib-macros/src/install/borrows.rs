//! Restating a function's lifetimes so that a `dyn Fn` can carry them.

use syn::{Lifetime, Type, WherePredicate};

use super::bindings::predicates;
use crate::syntax::lifetimes;
use crate::syntax::signature::{Passing, Signature};

/// Spells out that a method's result borrows from `&self`, which `dyn Fn` has no rule for.
pub(super) fn name_receivers_borrow(signature: &mut Signature, item: &syn::Signature) {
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

/// Replaces `'long` with `'short` wherever `'long: 'short` is required, because `for<..>` cannot
/// state bounds.
pub(super) fn merge_bounded_lifetimes(signature: &mut Signature, generics: &syn::Generics) {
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

/// Makes each lifetime that no parameter mentions `'static`, because a `dyn Fn` cannot have one in
/// its result alone.
pub(super) fn fix_unconstrained_lifetimes(signature: &mut Signature) {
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
