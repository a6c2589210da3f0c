//! Rewrites a generator's block so that each way out of it gives a `Result<Sub, _>`.
//!
//! Each closure is wrapped where it stands. So its types are inferred from the signature, and the
//! branches of an `if` or a `match` may end in different closures.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Arm, Block, Expr, ExprClosure, ExprMacro, ExprReturn, Item, Path, Stmt};

use super::code;
use crate::syntax::{
    CratePath, Errors, Signature, at, cfg, error, error_expression, find_word, split_attributes,
};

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
    visit_own_code(&mut block, |expr, is_conditional| match expr {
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
    exits.errors.finish().map(|()| block.into_token_stream())
}

/// Visits the expressions whose `return` and `?` would leave `code` itself, innermost first. `visit` is
/// also told whether the expression lies in a statement or an arm that has a `#[cfg]`.
pub(crate) fn visit_own_code(code: &mut Expr, mut visit: impl FnMut(&mut Expr, bool)) {
    struct Own<'a> {
        visit: &'a mut dyn FnMut(&mut Expr, bool),
        is_conditional: bool,
    }
    impl Own<'_> {
        fn inside(&mut self, node: impl ToTokens) -> Own<'_> {
            let is_conditional = self.is_conditional || cfg::predicate_of(node).is_some();
            Own { visit: self.visit, is_conditional }
        }
    }
    impl VisitMut for Own<'_> {
        fn visit_expr_mut(&mut self, expr: &mut Expr) {
            if !matches!(expr, Expr::Closure(_) | Expr::Async(_) | Expr::Const(_)) {
                visit_mut::visit_expr_mut(self, expr);
                (self.visit)(expr, self.is_conditional);
            }
        }

        fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
            visit_mut::visit_stmt_mut(&mut self.inside(&statement), statement);
        }

        fn visit_arm_mut(&mut self, arm: &mut Arm) {
            visit_mut::visit_arm_mut(&mut self.inside(&arm), arm);
        }

        fn visit_item_mut(&mut self, _: &mut Item) {}
    }
    Own { visit: &mut visit, is_conditional: false }.visit_expr_mut(code);
}

struct Exits<'a> {
    krate: &'a CratePath,
    signature: &'a Signature,
    is_try: bool,
    errors: Errors,
}

impl Exits<'_> {
    /// Runs `rewrite`. The errors in conditional code take that code's place, so that they are off with it.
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

    /// A block whose last statement has a `#[cfg]` ends either in that or in the one before. So it is
    /// written twice, with and without that statement, and the compiler keeps one.
    fn block(&mut self, block: &mut Block) {
        let Some(predicate) = block.stmts.last().and_then(cfg::predicate_of) else {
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
        let either = cfg::either(&predicate, versions.map(ToTokens::into_token_stream));
        block.stmts = vec![Stmt::Expr(Expr::Verbatim(either), None)];
    }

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

    fn value(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Group(group) => self.value(&mut group.expr),
            Expr::Paren(paren) => self.value(&mut paren.expr),
            Expr::Block(inner) if inner.label.is_none() => self.block(&mut inner.block),
            Expr::Match(choice) => {
                for arm in &mut choice.arms {
                    let is_conditional = cfg::predicate_of(&arm).is_some();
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
                let code = code::of_closure(self.krate, self.signature, closure);
                succeed(expr, &code::sub(self.krate, self.signature, &code));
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
            _ => succeed(expr, &code::sub_of_value(self.krate, self.signature, expr)),
        }
    }
}

/// The attributes stay, since one of them may be the statement's `#[cfg]`.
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
    if expected == found || closure.inputs.iter().any(|input| cfg::predicate_of(input).is_some()) {
        return Ok(());
    }
    let (open, inputs, close) = (closure.inputs_begin, &closure.inputs, closure.inputs_end);
    let message = format!(
        "this closure must take the signature's parameters: expected {expected}, found {found}"
    );
    Err(error(quote!(#open #inputs #close), message))
}

/// Whether it plainly never gives a value. Such code has no type to wrap.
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
