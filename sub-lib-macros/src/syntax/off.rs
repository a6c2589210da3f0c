//! Drops code that is *off*: code whose `#[cfg]` does not hold, which the pass in
//! [`cfg`](super::cfg) has marked with `#[cfg(false)]`.

use quote::ToTokens;
use syn::parse::ParseStream;
use syn::parse::discouraged::Speculative;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ExprClosure, Token};

use super::predicate::{is_false, predicates};
use super::tokens::split_attributes;
use super::walk;

/// Whether the node's own attributes turn it off.
pub(crate) fn is_off(node: impl ToTokens) -> bool {
    has_mark(&split_attributes(node).0)
}

fn has_mark(attrs: &[Attribute]) -> bool {
    predicates(attrs).iter().any(is_false)
}

/// Takes the attributes that stand next, but only if they turn off what follows.
pub(crate) fn take_attributes(input: ParseStream) -> bool {
    let ahead = input.fork();
    let is_off = Attribute::parse_outer(&ahead).is_ok_and(|attrs| has_mark(&attrs));
    if is_off {
        input.advance_to(&ahead);
    }
    is_off
}

/// Skips a list's next entries while they are off, and says whether any input is left. As in Rust,
/// an entry that is off must still parse.
pub(crate) fn skip_entries<T>(
    input: ParseStream,
    mut entry: impl FnMut(ParseStream) -> syn::Result<T>,
) -> syn::Result<bool> {
    while take_attributes(input) {
        entry(input)?;
        input.parse::<Option<Token![,]>>()?;
    }
    Ok(!input.is_empty())
}

/// Reads a whole list with commas, without the entries that are off.
pub(crate) fn parse_entries<T>(
    input: ParseStream,
    entry: fn(ParseStream) -> syn::Result<T>,
) -> syn::Result<Vec<T>> {
    let mut entries = Vec::new();
    while skip_entries(input, entry)? {
        entries.push(entry(input)?);
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(entries)
}

/// Drops the entries that are off, and gives the positions that they had.
pub(crate) fn drop_entries<T: ToTokens>(list: &mut Punctuated<T, Token![,]>) -> Vec<usize> {
    let positions = list.iter().enumerate().filter(|(_, entry)| is_off(entry));
    let positions: Vec<_> = positions.map(|(position, _)| position).collect();
    drop_positions(list, &positions);
    positions
}

fn drop_positions<T>(list: &mut Punctuated<T, Token![,]>, positions: &[usize]) {
    if !positions.is_empty() {
        let pairs = std::mem::take(list).into_pairs().enumerate();
        list.extend(pairs.filter(|(at, _)| !positions.contains(at)).map(|(_, pair)| pair));
    }
}

/// Drops the parameters and generic parameters that are off, and gives the dropped parameters'
/// positions.
pub(crate) fn drop_from_signature(sig: &mut syn::Signature) -> Vec<usize> {
    drop_entries(&mut sig.generics.params);
    drop_entries(&mut sig.inputs)
}

/// Drops the arguments and closure parameters that are off, anywhere in `expr`.
pub(crate) fn drop_from_expression(expr: &mut Expr) {
    walk::expressions(expr, &mut |expr| {
        match expr {
            Expr::Call(call) => drop_entries(&mut call.args),
            Expr::MethodCall(call) => drop_entries(&mut call.args),
            Expr::Closure(closure) => drop_entries(&mut closure.inputs),
            _ => Vec::new(),
        };
        true
    });
}

/// Drops a closure's parameters that are off. The closure's signature has `on` parameters left, and
/// lost those at the positions `off`.
///
/// For `fn(#[cfg(false)] u8, u16)`, each of `|b|`, `|#[cfg(false)] a, b|` and `|a, b|` becomes
/// `|b|`. Dropping by position also handles a closure inside a body, where `#[cfg]` has not been
/// decided.
pub(crate) fn fit_closure(closure: &mut ExprClosure, on: usize, off: &[usize]) {
    let inputs = &mut closure.inputs;
    if inputs.len() == on + off.len() && inputs.iter().filter(|input| !is_off(input)).count() != on
    {
        drop_positions(inputs, off);
    }
    drop_entries(inputs);
}
