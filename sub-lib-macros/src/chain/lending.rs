//! Writes a call of a path so that the compiler can choose to lend it the value. The runtime's
//! `chain/lending.rs` makes that choice.
//!
//! The choice needs the function's type. A generic function gets new type parameters each time that it is
//! named, so it is named once, and called through a variable.
//!
//! A lone word may be a local closure, though, which must be called by its own name: that decides how the
//! chain captures it. The function is then named twice. A twin of the call, which never runs, infers the
//! type parameters of the other mention.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, ExprCall, ExprUnary, Ident, UnOp};

use super::direct::{may_define_a_type, needs_a_direct_call};
use super::mention::{lone_word, with_one_span};
use crate::syntax::crate_path::CratePath;
use crate::syntax::editor::notes::is_in_editor;
use crate::syntax::spans::{at, local, shown_at};
use crate::syntax::tokens::{has_name, ungroup_expr};

/// The variables that a stage's path may name.
pub(super) enum Variables {
    /// Any, since the chain is a closure.
    Captured,
    /// Only those that these patterns bind.
    Parameters(TokenStream),
}

pub(super) struct Lender<'a> {
    krate: &'a CratePath,
    variables: Variables,
    /// The slot for a lent value. It goes outside of any block, since a loan lasts to the end of the chain.
    pub(super) slot: TokenStream,
    /// The statements that go just before the stage. A block around the call would end its temporaries early.
    pub(super) prelude: TokenStream,
    /// The variable that has the type of the twin's result, until [`Self::tie_to_twin`] takes it.
    twin_result: Option<(TokenStream, Span)>,
}

impl<'a> Lender<'a> {
    pub(super) fn new(krate: &'a CratePath, variables: Variables) -> Self {
        let (slot, prelude) = Default::default();
        Self { krate, variables, slot, prelude, twin_result: None }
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
        // The call keeps the user's own span, on which its lints and the location of a panic depend. An editor
        // would take all that has a word's span for that word.
        let own = if is_in_editor() { at(path.span()) } else { path.span() };
        let (path, span) = with_one_span(path)?;
        let [function, types, held, argument, result] =
            ["function", "types", "held", "argument", "result"]
                .map(|name| shown_at(local(name), span));
        let (private, value) = (self.krate.private(span), shown_at(value, span));

        let named = if is_variable {
            quote_spanned!(span=> let #function = #path.__as_callee().__past_mut();)
        } else {
            // With `= &path`, a closure among the arguments could not infer its parameters.
            quote_spanned!(span=> let ref #function = #path;)
        };
        self.slot = quote_spanned!(span=> let mut #held = ::core::option::Option::None;);
        // The braces let a `&mut dyn Trait` shorten its lifetime, as it could in a plain call.
        self.prelude = quote_spanned! {span=>
            use #private::chain::{
                AsCallee as _, BehindMut as _, NotBehindMut as _,
                ReferenceAlready as _, TakenAsItIs as _, TakenByReference as _,
            };
            #named
            let (#types, #argument) = (#private::chain::meet::<_, _, #count, #index>)(#function, { #value });
        };
        // The choice must follow any earlier argument, which may settle a generic parameter. If there is none,
        // the call gets a plain variable, so that Clippy does not complain of a `()`.
        let mut passed = quote_spanned!(span=> #types.__pass_to_stage(&mut #held, #argument));
        if index == 0 {
            self.prelude.extend(quote_spanned!(span=> let #argument = #passed;));
            passed = argument;
        }
        let mut call = call.clone();
        call.args[index] = Expr::Verbatim(passed);
        call.args.iter_mut().for_each(hide_reborrow);
        let through = |callee| ExprCall { func: Box::new(Expr::Verbatim(callee)), ..call.clone() };
        if !is_variable {
            return Some(Expr::Call(through(quote_spanned!(own=> (*#function)))));
        }
        // A call looks past one reference, so this finds the same `Fn` impl as the call of the variable.
        // The `&*` keeps our variable's name out of an error.
        let twin = through(quote_spanned!(own=> (&*#function)));
        // rustc infers types in the twin, but drops it before it checks borrows or lays out a future. Behind
        // `&&`, `never()` does that with no warning of unreachable code.
        self.prelude.extend(quote_spanned! {span=>
            let #result = #private::chain::SameType::NEW;
            if false && #private::chain::never() {
                let _ = #result.of(#twin);
            }
        });
        self.twin_result = Some((result, span));
        // Both calls have the same spans, so a mistake gives the same error twice, and rustc shows it once. In
        // parentheses, a misspelt word is also the same mistake at both of its mentions.
        Some(Expr::Call(through(quote_spanned!(own=> (#path)))))
    }

    /// Gives `call` the type of its twin, if it has one and this has not been done.
    pub(super) fn tie_to_twin(&mut self, call: impl ToTokens) -> TokenStream {
        match self.twin_result.take() {
            Some((result, span)) => quote_spanned!(span=> #result.of(#call)),
            None => call.into_token_stream(),
        }
    }

    fn may_be_variable(&self, word: &Ident) -> bool {
        match &self.variables {
            Variables::Captured => true,
            Variables::Parameters(list) => has_name(list.clone(), word),
        }
    }
}

/// Behind a variable, Clippy cannot see that a parameter is generic, and would call the `*` of `&*name` needless.
fn hide_reborrow(argument: &mut Expr) {
    if let Expr::Reference(borrow) = argument
        && let Expr::Unary(ExprUnary { op: UnOp::Deref(_), .. }) = *borrow.expr
    {
        borrow.and_token.span = at(borrow.and_token.span);
    }
}
