//! Rewrites a generator's block so that each way out of it gives a `Result<Sub, _>`.
//!
//! Each closure is wrapped where it stands. So its types are inferred from the signature, and the
//! branches of an `if` or a `match` may end in different closures.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Block, Expr, ExprClosure, ExprMacro, ExprReturn, Path, Stmt};

use crate::shared::deferred::generated;
use crate::syntax::crate_path::CratePath;
use crate::syntax::errors::{Errors, error, error_expression};
use crate::syntax::predicate::{either_branch, predicate_of};
use crate::syntax::signature::Signature;
use crate::syntax::spans::at;
use crate::syntax::tokens::{closure_parameters, find_word, split_attributes};
use crate::syntax::walk;

const NO_FUNCTION: &str =
    "the block must end with the function that serves the calls, as in `move |n| n + step`";
const NEEDS_TRY: &str = "a generator that can fail is written `= try { .. }`";

pub(super) fn rewrite(
    krate: &CratePath,
    signature: &Signature,
    is_try: bool,
    block: Block,
) -> syn::Result<TokenStream> {
    let mut exits = Exits { krate, signature, is_try, errors: Errors::default() };
    let mut block = as_expression(block);
    let mut stray_question_mark = None;
    walk::own_expressions(&mut block, |expr, is_conditional| match expr {
        Expr::Return(_) => exits.reporting(expr, is_conditional, Exits::early_return),
        Expr::Try(attempt) if !is_try => {
            let fault = error(attempt.question_token, NEEDS_TRY);
            if is_conditional {
                replace_with_errors(expr, fault);
            } else {
                stray_question_mark.get_or_insert(fault);
            }
        }
        _ => {}
    });
    stray_question_mark.map_or(Ok(()), Err)?;
    exits.value(&mut block);
    exits.errors.finish_with(Ok(block.into_token_stream()))
}

/// Rewrites each expression that gives the generator's result, and gathers the mistakes among them.
struct Exits<'a> {
    krate: &'a CratePath,
    signature: &'a Signature,
    is_try: bool,
    errors: Errors,
}

impl Exits<'_> {
    /// Runs `rewrite`. If the code is under a `#[cfg]`, its errors replace it in the output, so
    /// that they vanish when the code is off.
    fn reporting(
        &mut self,
        expr: &mut Expr,
        is_conditional: bool,
        rewrite: fn(&mut Self, &mut Expr),
    ) {
        if !is_conditional {
            return rewrite(self, expr);
        }
        let outer = std::mem::take(&mut self.errors);
        rewrite(self, expr);
        if let Err(errors) = std::mem::replace(&mut self.errors, outer).finish() {
            replace_with_errors(expr, errors);
        }
    }

    fn early_return(&mut self, exit: &mut Expr) {
        match exit {
            Expr::Return(ExprReturn { expr: Some(value), .. }) => self.value(value),
            _ => self.errors.push(error(exit, "`return` needs the function that serves the calls")),
        }
    }

    /// If a block's last statement has a `#[cfg]`, the block's value is either that statement or
    /// the one before it. So the block is written twice, with and without the statement, and the
    /// compiler keeps one.
    fn block(&mut self, block: &mut Block) {
        let Some(predicate) = block.stmts.last().and_then(predicate_of) else {
            return self.ending(block);
        };
        let mut shorter = block.clone();
        shorter.stmts.pop();
        let mut versions = [block.clone(), shorter].map(as_expression);
        let [with, without] = &mut versions;
        self.reporting(with, true, |exits, with| {
            if let Expr::Block(with) = with {
                exits.ending(&mut with.block);
            }
        });
        self.reporting(without, true, Self::value);
        let either = either_branch(&predicate, versions.map(ToTokens::into_token_stream));
        block.stmts = vec![Stmt::Expr(Expr::Verbatim(either), None)];
    }

    /// Rewrites the block's last statement, which must be its value.
    fn ending(&mut self, block: &mut Block) {
        // To syn, a closing `name! { .. }` is a statement.
        if let Some(last) = block.stmts.last_mut()
            && let Stmt::Macro(call) = last
        {
            let expr = Expr::Macro(ExprMacro { attrs: call.attrs.clone(), mac: call.mac.clone() });
            *last = Stmt::Expr(expr, call.semi_token);
        }
        match block.stmts.last_mut() {
            Some(Stmt::Expr(value, None)) => self.value(value),
            Some(Stmt::Expr(last, Some(_))) if diverges(last) => {}
            Some(Stmt::Expr(Expr::Closure(_), Some(semicolon))) => {
                self.errors.push(error(
                    semicolon,
                    "remove this `;`, so that the block returns the closure",
                ));
            }
            _ => self.errors.push(syn::Error::new(block.brace_token.span.close(), NO_FUNCTION)),
        }
    }

    /// Rewrites an expression that is the generator's result, following it into its branches.
    fn value(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Group(group) => self.value(&mut group.expr),
            Expr::Paren(paren) => self.value(&mut paren.expr),
            Expr::Block(inner) if inner.label.is_none() => self.block(&mut inner.block),
            Expr::Match(choice) => {
                for arm in &mut choice.arms {
                    let is_conditional = predicate_of(&arm).is_some();
                    self.reporting(&mut arm.body, is_conditional, Self::value);
                }
            }
            Expr::If(choice) => match &mut choice.else_branch {
                Some((_, otherwise)) => {
                    self.block(&mut choice.then_branch);
                    self.value(otherwise);
                }
                None => self.errors.push(error(choice.if_token, NO_FUNCTION)),
            },
            Expr::Call(call) if is_one_of(callee(&call.func), &["Ok", "Err"]) => {
                if !self.is_try {
                    self.errors.push(error(&call.func, NEEDS_TRY));
                } else if let (true, Some(inner)) =
                    (is_one_of(callee(&call.func), &["Ok"]), call.args.first())
                {
                    *expr = inner.clone();
                    self.value(expr);
                }
            }
            Expr::Closure(closure) => {
                *closure = self.signature.fit(closure);
                self.errors.keep(check_closure(self.signature, closure));
                let code = generated::of_closure(self.krate, self.signature, closure);
                succeed(expr, &generated::sub(self.krate, self.signature, &code));
            }
            Expr::Array(_)
            | Expr::Async(_)
            | Expr::Binary(_)
            | Expr::ForLoop(_)
            | Expr::Lit(_)
            | Expr::Tuple(_)
            | Expr::While(_) => {
                self.errors.push(error(expr, NO_FUNCTION));
            }
            _ if diverges(expr) => {}
            _ => succeed(expr, &generated::sub_of_value(self.krate, self.signature, expr)),
        }
    }
}

/// Replaces `expr` with the errors. Its attributes stay, since one of them may be the statement's
/// `#[cfg]`.
fn replace_with_errors(expr: &mut Expr, errors: syn::Error) {
    let (attrs, errors) = (split_attributes(&expr).0, error_expression(errors));
    *expr = Expr::Verbatim(quote!(#(#attrs)* #errors));
}

fn as_expression(block: Block) -> Expr {
    Expr::Block(syn::ExprBlock { attrs: Vec::new(), label: None, block })
}

fn succeed(exit: &mut Expr, sub: &TokenStream) {
    *exit = Expr::Verbatim(quote_spanned!(at(exit.span())=> ::core::result::Result::Ok(#sub)));
}

fn check_closure(signature: &Signature, closure: &ExprClosure) -> syn::Result<()> {
    if let (Some(asyncness), false) = (closure.asyncness, signature.is_async) {
        return Err(error(
            asyncness,
            "an async closure needs an async signature; write `async fn`",
        ));
    }
    let (expected, found) = (signature.params.len(), closure.inputs.len());
    // Only the compiler can count parameters that are under `#[cfg]` here.
    if expected == found || closure.inputs.iter().any(|input| predicate_of(input).is_some()) {
        return Ok(());
    }
    let message = format!(
        "this closure must take the signature's parameters: expected {expected}, found {found}"
    );
    Err(error(closure_parameters(closure), message))
}

/// Whether the expression clearly never gives a value, as `panic!()` does. Such code is left
/// unwrapped.
fn diverges(expr: &Expr) -> bool {
    let macros = ["bail", "panic", "todo", "unimplemented", "unreachable"];
    match expr {
        Expr::Break(_) | Expr::Continue(_) | Expr::Return(_) => true,
        Expr::Loop(repeat) => find_word(repeat.body.to_token_stream(), "break").is_none(),
        Expr::Macro(call) => is_one_of(last_name(&call.mac.path), &macros),
        Expr::Call(call) => {
            is_one_of(callee(&call.func), &["abort", "exit", "panic_any", "resume_unwind"])
        }
        _ => false,
    }
}

fn callee(function: &Expr) -> Option<&Ident> {
    match function {
        Expr::Path(function) => last_name(&function.path),
        _ => None,
    }
}

fn last_name(path: &Path) -> Option<&Ident> {
    path.segments.last().map(|segment| &segment.ident)
}

fn is_one_of(name: Option<&Ident>, names: &[&str]) -> bool {
    name.is_some_and(|name| names.iter().any(|known| name == known))
}
