//! Writes a call of a path so that the compiler can choose to lend it the value. The runtime's
//! `chain/lending.rs` makes that choice.
//!
//! The choice needs the function's type. A generic function gets new type parameters each time that it is
//! named, so it is named once, and called through a variable.
//!
//! A lone word may be a local closure, though, which must be called by its own name: that decides how the
//! chain captures it. The function is then named twice. A twin of the call, which never runs, infers the
//! type parameters of the other mention.

use proc_macro2::TokenStream;
use quote::quote_spanned;
use syn::{Expr, ExprCall, Ident};

use super::direct::{may_define_a_type, needs_a_direct_call};
use super::mention::{Mention, lone_word};
use crate::syntax::crate_path::CratePath;
use crate::syntax::spans::{local, shown_at};
use crate::syntax::tokens::{find_word, ungroup_expr};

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
        let is_variable = lone_word(path).is_some_and(|word| self.may_be_variable(word));
        let count = call.args.len();
        if needs_a_direct_call(path, count)
            || is_variable && call.args.iter().any(may_define_a_type)
        {
            return None;
        }
        let Mention { path, written_span, span, bound_span } = Mention::of(path)?;
        let [function, types, twin] =
            ["__function", "__types", "__twin"].map(|name| Ident::new(name, bound_span));
        let [held, result] = ["held", "result"].map(|name| shown_at(local(name), span));
        let (private, value) = (self.krate.private(span), shown_at(value, span));

        let mut call = call.clone();
        let passed = quote_spanned!(bound_span=> #types.__pass_to_stage(&mut #held, #value));
        // A value of the wrong type is shown at the function's name, even if a bound is shown elsewhere.
        call.args[index] = Expr::Verbatim(
            quote_spanned!(span=> (#private::chain::Respanned)(#passed).into_argument()),
        );
        let through =
            |function| ExprCall { func: Box::new(Expr::Verbatim(function)), ..call.clone() };
        let named = if is_variable {
            quote_spanned!(span=> let #function = #path.__as_callee();)
        } else {
            // With `= &path`, a closure among the arguments could not infer its parameters.
            quote_spanned!(span=> let ref #function = #path;)
        };
        // The braces let a `&mut dyn Trait` shorten its lifetime, as it could in a plain call.
        let moved = quote_spanned!(span=> { #value });
        let met = quote_spanned!(bound_span=> (#private::chain::meet::<_, _, #count, #index>)(#function, #moved));
        self.slot = quote_spanned!(span=> let mut #held = ::core::option::Option::None;);
        self.prelude = quote_spanned! {span=>
            use #private::chain::{AsCallee as _, ReferenceAlready as _, TakenAsItIs as _, TakenByReference as _};
            #named
            let (#types, #value) = #met;
        };
        if !is_variable {
            return Some(Expr::Call(through(quote_spanned!(written_span=> (*#function)))));
        }
        // Both calls have the same spans, so a mistake gives the same error twice, and rustc shows it once. In
        // parentheses, a misspelt word is also the same mistake at both of its mentions.
        let (unused, used) = (
            through(quote_spanned!(written_span=> (*#twin))),
            through(quote_spanned!(written_span=> (#path))),
        );
        self.prelude.extend(quote_spanned! {span=>
            let #result = #private::chain::SameType::NEW;
            if false {
                let mut #twin = #types.stand_in();
                let _ = #result.of(#unused);
                #private::chain::never();
            }
        });
        Some(Expr::Verbatim(quote_spanned!(span=> #result.of(#used))))
    }

    fn may_be_variable(&self, word: &Ident) -> bool {
        match &self.variables {
            Variables::Captured => true,
            Variables::Parameters(list) => find_word(list.clone(), &word.to_string()).is_some(),
        }
    }
}
