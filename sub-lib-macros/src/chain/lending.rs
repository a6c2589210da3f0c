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
use quote::{quote, quote_spanned};
use syn::{Expr, ExprBlock, ExprCall, ExprMacro, ExprPath, PathSegment, Stmt};

use super::mention::{Mention, lone_word};
use crate::syntax::crate_path::CratePath;
use crate::syntax::editor::notes::is_in_editor;
use crate::syntax::spans::{local, shown_at};
use crate::syntax::tokens::{find_word, ungroup_expr};
use crate::syntax::walk;

/// The variables that a stage's path may name.
pub(super) enum Variables {
    /// What a closure can capture, and a `static mut`, which is known by its capitals.
    Any,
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
        let is_variable = self.may_be_variable(path);
        if is_variable && call.args.iter().any(may_define_a_type) {
            return None;
        }
        let Mention { path, span, bound_span } = Mention::of(path)?;
        let private = self.krate.private(span);
        let [function, types, twin, held, result] = ["function", "types", "twin", "held", "result"]
            .map(|name| shown_at(local(name), bound_span));
        let (count, value) = (call.args.len(), shown_at(value, span));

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
        let met = quote_spanned!(bound_span=> (#private::chain::meet::<_, _, #count, #index>)(#function, { #value }));
        self.slot = quote_spanned!(span=> let mut #held = ::core::option::Option::None;);
        self.prelude = quote_spanned! {span=>
            use #private::chain::{AsCallee as _, ReferenceAlready as _, TakenAsItIs as _, TakenByReference as _};
            #named
            let (#types, #value) = #met;
        };
        if !is_variable {
            return Some(Expr::Call(through(quote_spanned!(span=> (*#function)))));
        }
        // Both calls have the same spans, so a mistake gives the same error twice, and rustc shows it once. In
        // parentheses, a misspelt word is also the same mistake at both of its mentions.
        let (unused, used) =
            (through(quote_spanned!(span=> (*#twin))), through(quote_spanned!(span=> (#path))));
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

    fn may_be_variable(&self, path: &ExprPath) -> bool {
        let in_capitals = |last: &PathSegment| !last.ident.to_string().contains(char::is_lowercase);
        match (&self.variables, lone_word(path)) {
            (Variables::Any, word) => {
                word.is_some() || path.path.segments.last().is_some_and(in_capitals)
            }
            (Variables::Parameters(list), word) => {
                word.is_some_and(|word| find_word(list.clone(), &word.to_string()).is_some())
            }
        }
    }
}

/// A closure, an async block or an item has another type in a twin of the call. A macro may hide one.
fn may_define_a_type(argument: &Expr) -> bool {
    let mut found = false;
    walk::expressions(&mut argument.clone(), &mut |expr| {
        found |= match expr {
            Expr::Closure(_) | Expr::Async(_) => true,
            Expr::Macro(ExprMacro { mac, .. }) if mac.path.is_ident("format") => false,
            Expr::Macro(ExprMacro { mac, .. }) if mac.path.is_ident("vec") => {
                let items = &mac.tokens;
                syn::parse2(quote!([#items])).map_or(true, |list| may_define_a_type(&list))
            }
            // An editor disguises half-written code as a macro, which must expand as the finished code will.
            Expr::Macro(_) => !is_in_editor(),
            Expr::Block(ExprBlock { block, .. }) => block
                .stmts
                .iter()
                .any(|statement| matches!(statement, Stmt::Item(_) | Stmt::Macro(_))),
            _ => false,
        };
        true
    });
    found
}
