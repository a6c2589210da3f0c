//! Has the compiler decide each `#[cfg]` and `#[cfg_attr]` before a macro reads its input.
//!
//! A macro cannot tell whether a predicate holds. So it takes the first one in its input, and writes two
//! calls of itself, of which the compiler keeps one. `chain! { fn f() = #[cfg(unix)] a, b; }` becomes
//!
//! ```text
//! #[cfg(unix)]      chain!(fn f() = a, b;);
//! #[cfg(not(unix))] chain!(fn f() = #[cfg(false)] a, b;);
//! ```
//!
//! That call takes the next predicate, until none is left. A `cfg_attr` is unwrapped or removed in the
//! same way. This pass never needs to know how far an entry extends: the parsers drop what carries
//! `#[cfg(false)]` (see [`off`]), and the compiler drops it from the code that they pass on.
//!
//! Bodies and the arguments of other macros stay as they are written.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::parse::ParseStream;
use syn::{Attribute, Ident};

use super::crate_path::CratePath;
use super::editor::{self, OutputKind};
use super::form::ItemHead;
use super::off;
use super::options::peek_after_options;
use super::predicate::{Condition, either_branch, is_false};
use super::tokens::{is_punct, map_group, parenthesized, split_at_commas};

/// Where a function-like macro stands in the user's code. Each position needs its own way to hold
/// the two alternative calls.
#[derive(Clone, Copy)]
pub(crate) enum Position {
    Expression,
    Item,
    /// The macro has an item form and a value form, and its input shows which is meant.
    ItemOrExpression,
    Statements,
    Type,
}

/// Runs the function-like macro `name`. If its input has an undecided predicate, this writes the
/// two alternative calls instead.
pub(crate) fn call(
    name: &str,
    position: Position,
    input: TokenStream,
    expand: fn(TokenStream) -> TokenStream,
) -> TokenStream {
    let (krate, written) = CratePath::split_off(input.clone());
    let is_item = match position {
        Position::Item => true,
        Position::ItemOrExpression => peek_after_options(&written, starts_item),
        _ => false,
    };
    if is_item && peek_after_options(&written, off::take_attributes) {
        return TokenStream::new();
    }
    let Some(Fork { predicate, inputs }) = Fork::of(input.clone(), Scope::Code) else {
        let kind = match position {
            _ if is_item => OutputKind::Items,
            Position::Statements => OutputKind::Statements,
            Position::Type => OutputKind::Type,
            _ => OutputKind::Expression,
        };
        return editor::assist(kind, TokenStream::new(), input, &|_, input| expand(input));
    };
    let (private, name) = (krate.private(Span::call_site()), Ident::new(name, Span::call_site()));
    let calls = inputs.map(|input| quote!(#private::#name!(#input)));
    if is_item || matches!(position, Position::Statements) {
        return either_branch(&predicate, calls.map(|call| quote!(#call;)));
    }
    if let Position::Type = position {
        // The parameters of a function pointer are the only part of a type that takes `#[cfg]`.
        let params =
            either_branch(&predicate, calls.map(|ty| quote!(::core::marker::PhantomData<#ty>,)));
        return quote!(<fn(#params) as #private::sub::OnlyParameter>::Type);
    }
    // The calls become alternative arguments of `identity`. A block would drop their temporaries
    // too early, and a tuple would hide the expected type from inference.
    let arguments = either_branch(&predicate, calls.map(|call| quote!(#call,)));
    quote!(::core::convert::identity(#arguments))
}

/// Runs the attribute macro `name` once its input is decided. The compiler has already decided the
/// item's own attributes, but nothing inside the item.
pub(crate) fn attribute(
    name: &str,
    options: TokenStream,
    item: TokenStream,
    expand: fn(TokenStream, TokenStream) -> TokenStream,
) -> TokenStream {
    let Some(Fork { predicate, inputs }) = Fork::of(quote!((#options) #item), Scope::ItemStart)
    else {
        return editor::assist(OutputKind::Items, options, item, &expand);
    };
    let name = Ident::new(name, Span::call_site());
    let copies = inputs.map(|input| {
        let mut item = input.into_iter();
        let options = item.next().as_ref().and_then(parenthesized).unwrap_or_default();
        let private = CratePath::among(split_at_commas(&options)).private(Span::call_site());
        quote!(#[#private::#name(#options)] #(#item)*)
    });
    either_branch(&predicate, copies)
}

fn starts_item(input: ParseStream) -> bool {
    Attribute::parse_outer(input).is_ok() && ItemHead::peek(input)
}

/// An input's first undecided predicate, and the two inputs that result from deciding it.
pub(crate) struct Fork {
    predicate: TokenStream,
    /// The input if the predicate holds, and if it does not.
    pub(crate) inputs: [TokenStream; 2],
}

impl Fork {
    pub(crate) fn of(input: TokenStream, scope: Scope) -> Option<Self> {
        let mut decision = Decision { predicate: None, holds: true };
        let on = decision.apply(input.clone(), scope)?;
        decision.holds = false;
        let off = decision.apply(input, scope)?;
        Some(Self { predicate: decision.predicate?, inputs: [on, off] })
    }
}

/// Where a run of tokens stands, which says whether to look inside its braces.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    /// Ordinary code. Braces here hold a body, which is left alone.
    Code,
    /// The item under an attribute, before its `fn` or `impl`.
    ItemStart,
    /// After `impl`. Braces here hold methods, whose signatures need deciding.
    ImplHead,
    /// Inside an `impl` block. A plain `#[cfg]` here stays undecided, and `#[install]` copies it to
    /// its output. Deciding a predicate uses one level of the recursion limit, and a block may have
    /// hundreds.
    Methods,
}

/// Rewrites an input on the assumption that one predicate holds, or that it does not.
struct Decision {
    /// The predicate that is being decided: the first undecided one in the input.
    predicate: Option<TokenStream>,
    holds: bool,
}

impl Decision {
    /// Returns `None` if nothing changes, so that an untouched group keeps the spans of its
    /// delimiters.
    fn apply(&mut self, tokens: TokenStream, mut scope: Scope) -> Option<TokenStream> {
        let (mut output, mut is_changed) = (Vec::new(), false);
        for token in tokens {
            let replacement = match &token {
                TokenTree::Group(group) => self.replace(group, &mut output, scope),
                TokenTree::Ident(word) if scope == Scope::ItemStart => {
                    if word == "impl" {
                        scope = Scope::ImplHead;
                    } else if word == "fn" {
                        scope = Scope::Code;
                    }
                    None
                }
                _ => None,
            };
            is_changed |= replacement.is_some();
            match replacement {
                Some(tokens) => output.extend(tokens),
                None => output.push(token),
            }
        }
        is_changed.then(|| output.into_iter().collect())
    }

    /// The tokens that replace `group`, if any do. When `group` is an attribute's brackets, the
    /// replacement includes the `#` or `#!`, so this removes that from `before`.
    fn replace(
        &mut self,
        group: &Group,
        before: &mut Vec<TokenTree>,
        scope: Scope,
    ) -> Option<TokenStream> {
        let opener = match before.as_slice() {
            [.., pound] if is_punct(pound, '#') => 1,
            [.., pound, bang] if is_punct(pound, '#') && is_punct(bang, '!') => 2,
            // These are another macro's arguments.
            [.., bang] if is_punct(bang, '!') => return None,
            _ => 0,
        };
        if opener > 0 && group.delimiter() == Delimiter::Bracket {
            let metas = self.decide(group, opener == 1 && scope != Scope::Methods)?;
            let opener = before.split_off(before.len() - opener);
            let attribute = |meta| quote_spanned!(group.span()=> #(#opener)* [#meta]);
            return Some(metas.into_iter().map(attribute).collect());
        }
        let inside = match group.delimiter() {
            Delimiter::Parenthesis | Delimiter::Bracket => Scope::Code,
            Delimiter::None => scope,
            Delimiter::Brace if scope == Scope::ImplHead => Scope::Methods,
            Delimiter::Brace => return None,
        };
        map_group(&group.clone().into(), |tokens| self.apply(tokens, inside)).map(Into::into)
    }

    /// If the attribute uses the predicate, gives the contents of the attributes that replace it.
    fn decide(&mut self, brackets: &Group, decides_cfg: bool) -> Option<Vec<TokenStream>> {
        let Condition { predicate, gives } = Condition::read(brackets.stream())?;
        if gives.is_none() && (!decides_cfg || is_false(&predicate)) {
            return None;
        }
        let text = predicate.to_string();
        if self.predicate.get_or_insert(predicate).to_string() != text {
            return None;
        }
        Some(match (gives, self.holds) {
            (Some(metas), true) => metas,
            (None, false) => vec![quote_spanned!(brackets.span()=> cfg(false))],
            _ => Vec::new(),
        })
    }
}
