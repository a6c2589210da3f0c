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
use syn::spanned::Spanned;
use syn::{Expr, ExprBlock, ExprCall, ExprMacro, Ident, Stmt};

use crate::syntax::crate_path::CratePath;
use crate::syntax::editor::notes::is_in_editor;
use crate::syntax::spans::{at, local, shown_at};
use crate::syntax::tokens::{find_word, ungroup_expr};
use crate::syntax::walk;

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
        if variable.is_some() && call.args.iter().any(may_define_a_type) {
            return None;
        }
        // rustc reports a function's unmet bound once for each span at which it meets the function's type. So
        // all that has that type gets the span of the user's own word. An editor would take it all for that word.
        let (span, count) = (at(path.span()), call.args.len());
        let own = if is_in_editor() { span } else { path.span() };
        let [function, types, twin] =
            ["__function", "__types", "__twin"].map(|name| Ident::new(name, own));
        let [held, result] = ["held", "result"].map(|name| shown_at(local(name), span));
        let (private, own_private) = (self.krate.private(span), self.krate.private(own));

        let mut call = call.clone();
        let passed = quote_spanned!(own=> #types.__pass_to_stage(&mut #held, #value));
        // The whole argument has the macro's span, or rustc would suggest edits such as `&` to the function's name.
        call.args[index] = Expr::Verbatim(
            quote_spanned!(span=> #private::chain::Respanned(#passed).into_argument()),
        );
        let through =
            |function| ExprCall { func: Box::new(Expr::Verbatim(function)), ..call.clone() };
        let named = match variable.map(|word| quote_spanned!(own=> #word.__as_callee())) {
            Some(borrowed) => quote_spanned!(span=> let #function = #borrowed;),
            // With `= &path`, a closure among the arguments could not infer its parameters.
            None => quote_spanned!(span=> let ref #function = #path;),
        };
        // The braces let a `&mut dyn Trait` shorten its lifetime, as it could in a plain call.
        let moved = quote_spanned!(span=> { #value });
        let met = quote_spanned!(own=> #own_private::chain::meet::<_, _, #count, #index>(#function, #moved));
        self.slot = quote_spanned!(span=> let mut #held = ::core::option::Option::None;);
        self.prelude = quote_spanned! {span=>
            use #private::chain::{AsCallee as _, ReferenceAlready as _, TakenAsItIs as _, TakenByReference as _};
            #named
            let (#types, #value) = #met;
        };
        let Some(word) = variable else {
            return Some(Expr::Call(through(quote_spanned!(own=> (*#function)))));
        };
        // Both calls have the same spans, so a mistake gives the same error twice, and rustc shows it once. In
        // parentheses, a misspelt word is also the same mistake at both of its mentions.
        let (unused, used) =
            (through(quote_spanned!(own=> (*#twin))), through(quote_spanned!(own=> (#word))));
        let stand_in = quote_spanned!(own=> #types.stand_in());
        self.prelude.extend(quote_spanned! {span=>
            let #result = #private::chain::SameType::NEW;
            if false {
                let mut #twin = #stand_in;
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
