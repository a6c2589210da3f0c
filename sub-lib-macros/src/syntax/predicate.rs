//! Reads and writes the predicates of `#[cfg]` and `#[cfg_attr]`.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Attribute, LitStr};

use super::tokens::{is_punct, parenthesized, split_at_commas, split_attributes};

/// `cfg(predicate)` or `cfg_attr(predicate, gives..)`.
pub(super) struct Condition {
    pub(super) predicate: TokenStream,
    pub(super) gives: Option<Vec<TokenStream>>,
}

impl Condition {
    /// Reads what an attribute's brackets hold. Any other attribute gives `None`.
    pub(super) fn read(meta: TokenStream) -> Option<Self> {
        let tokens: Vec<_> = meta.into_iter().collect();
        let (name, list) = match tokens.as_slice() {
            [TokenTree::Ident(name), list] => (name, parenthesized(list)?),
            // `macro_rules!` puts an invisible group around a `$meta`.
            [TokenTree::Group(meta)] if meta.delimiter() == Delimiter::None => {
                return Self::read(meta.stream());
            }
            _ => return None,
        };
        let mut parts = split_at_commas(&list).into_iter();
        let predicate = parts.next()?;
        if name == "cfg_attr" {
            return Some(Self { predicate, gives: Some(parts.collect()) });
        }
        (name == "cfg" && parts.next().is_none()).then_some(Self { predicate, gives: None })
    }
}

/// The predicate under which a node exists, if it has any `#[cfg]`.
pub(crate) fn predicate_of(node: impl ToTokens) -> Option<TokenStream> {
    match predicates(&split_attributes(node).0).as_slice() {
        [] => None,
        [only] => Some(only.clone()),
        several => Some(quote!(all(#(#several),*))),
    }
}

/// The predicates of the `#[cfg]`s among `attrs`.
pub(super) fn predicates(attrs: &[Attribute]) -> Vec<TokenStream> {
    let conditions = attrs.iter().filter_map(|attr| Condition::read(attr.meta.to_token_stream()));
    conditions.filter(|each| each.gives.is_none()).map(|each| each.predicate).collect()
}

/// Whether it is the predicate that marks code as off.
pub(super) fn is_false(predicate: &TokenStream) -> bool {
    predicate.to_string() == "false"
}

/// Writes both pieces of code, so that the compiler keeps `on` if the predicate holds and `off` if
/// not.
pub(crate) fn either_branch(predicate: &TokenStream, [on, off]: [TokenStream; 2]) -> TokenStream {
    // After it reports a malformed predicate, the compiler would keep both pieces, which would
    // cause a second error.
    let off = (!is_malformed(predicate)).then(|| quote!(#[cfg(not(#predicate))] #off));
    quote!(#[cfg(#predicate)] #on #off)
}

/// Whether the tokens clearly are not a predicate, such as `feature = fast` without quotes.
fn is_malformed(predicate: &TokenStream) -> bool {
    match predicate.clone().into_iter().collect::<Vec<_>>().as_slice() {
        [_] => false,
        [_, TokenTree::Group(list)] => split_at_commas(&list.stream()).iter().any(is_malformed),
        [_, equals, value] if is_punct(equals, '=') => {
            syn::parse2::<LitStr>(value.to_token_stream()).is_err()
        }
        _ => true,
    }
}
