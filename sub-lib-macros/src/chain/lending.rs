//! Writes a call of a path so that the compiler can choose to lend it the value. The runtime's
//! `chain/lending.rs` makes that choice.
//!
//! The choice needs the function's type. A generic function gets new type parameters each time that it is
//! named, so it is named once, and called through a variable.
//!
//! A lone word may be a local closure, though, which must be called by its own name: that decides how the
//! chain captures it. The function is then named twice. A twin of the call, which never runs, infers the
//! type parameters of the other mention.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, ExprCall, Ident};

use crate::syntax::crate_path::CratePath;
use crate::syntax::editor::notes::is_in_editor;
use crate::syntax::spans::{at, local, shown_at};
use crate::syntax::tokens::{find_word, is_punct, ungroup_expr};

/// The variables that a stage's path may name.
pub(super) enum Variables {
    /// Any, since the chain is a closure.
    Captured,
    /// Only those among these parameters.
    Parameters(TokenStream),
}

pub(super) struct Lender<'a> {
    krate: &'a CratePath,
    variables: Variables,
    /// The slot for a lent value. It goes outside of any block, since a loan lasts to the end of the chain.
    pub(super) slot: TokenStream,
    /// The statements that go just before the stage. A block around the call would end its temporaries early.
    pub(super) prelude: TokenStream,
}

impl<'a> Lender<'a> {
    pub(super) fn new(krate: &'a CratePath, variables: Variables) -> Self {
        Self { krate, variables, slot: TokenStream::new(), prelude: TokenStream::new() }
    }

    /// `call`, with `value` as the argument at `index`, if it has a form that can be lent to.
    pub(super) fn rewrite(
        &mut self,
        call: &ExprCall,
        index: usize,
        value: &TokenStream,
    ) -> Option<Expr> {
        let Expr::Path(path) = ungroup_expr(&call.func) else { return None };
        let word = path.path.get_ident().filter(|_| path.qself.is_none());
        let variable = word.filter(|word| self.may_be_variable(word));
        if variable.is_some() && may_define_a_type(call.args.to_token_stream()) {
            return None;
        }
        let (span, count) = (at(value.span()), call.args.len());
        let private = self.krate.private(span);
        let [function, held, types, result] =
            ["function", "held", "types", "result"].map(|name| shown_at(local(name), span));
        let mut call = call.clone();
        call.args[index] = Expr::Verbatim(quote_spanned!(span=> #types.pass(&mut #held, #value)));
        self.slot = quote_spanned!(span=> let mut #held = ::core::option::Option::None;);
        // With `= &path`, a closure among the arguments could not infer its parameters.
        self.prelude = quote_spanned! {span=>
            use #private::chain::{ReferenceAlready as _, TakenAsItIs as _, TakenByReference as _};
            let ref #function = #path;
            let (#types, #value) = #private::chain::meet::<_, _, #count, #index>(#function, #value);
        };
        let through =
            |function| ExprCall { func: Box::new(Expr::Verbatim(function)), ..call.clone() };
        let Some(word) = variable else {
            return Some(Expr::Call(through(shown_at(function, path.span()))));
        };
        // With the word's own span, a mistake gives the same error in both calls, and rustc shows it once.
        let twin = Ident::new("__twin", word.span());
        let unused = through(twin.to_token_stream());
        self.prelude.extend(quote_spanned! {span=>
            let #result = #private::chain::SameType::NEW;
            if false {
                let mut #twin = #types.stand_in();
                let _ = #result.of(#unused);
                #private::chain::never();
            }
        });
        Some(Expr::Verbatim(quote_spanned!(span=> #result.of(#call))))
    }

    fn may_be_variable(&self, word: &Ident) -> bool {
        match &self.variables {
            Variables::Captured => true,
            Variables::Parameters(list) => find_word(list.clone(), &word.to_string()).is_some(),
        }
    }
}

/// A closure, an async block or an item has another type in a twin of the call. A macro may hide one.
fn may_define_a_type(arguments: TokenStream) -> bool {
    let tokens: Vec<_> = arguments.into_iter().collect();
    tokens.iter().enumerate().any(|(index, token)| match (token, &tokens[index + 1..]) {
        (TokenTree::Ident(name), [bang, TokenTree::Group(_), ..]) if is_punct(bang, '!') => {
            // In an editor, half-written code is disguised as a macro, and must expand as the finished code will.
            name != "format" && name != "vec" && !is_in_editor()
        }
        (TokenTree::Group(group), _) => may_define_a_type(group.stream()),
        _ => {
            is_punct(token, '|')
                || ["async", "fn", "struct", "enum", "union"]
                    .iter()
                    .any(|word| token.to_string() == *word)
        }
    })
}
