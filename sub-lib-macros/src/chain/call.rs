//! One stage's expression, and where the running value goes in it.
//!
//! A *placeholder* is the `_`, `&_` or `&mut _` that stands for the value. A stage without one gets
//! one first: `f(2)?` becomes `f(_, 2)?`.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Expr, Token};

use super::closure::{call_closure, called_closure, check_closure};
use super::lending::Lender;
use super::running_value::lent_if;
use crate::syntax::crate_path::CratePath;
use crate::syntax::errors::error;
use crate::syntax::spans::{at, local, shown_at};
use crate::syntax::tokens::{as_closure, is_self, ungroup_expr};
use crate::syntax::{text, walk};

const ANONYMOUS: &str = "__ANON__";

type Arguments = Punctuated<Expr, Token![,]>;

pub(super) struct StageCall {
    expr: Expr,
    /// How many placeholders `expr` has.
    placeholders: usize,
    pub(super) name: String,
}

impl StageCall {
    /// `values` is how many values the stage gets: all the chain's arguments for the first stage,
    /// and one for the others.
    pub(super) fn read(mut expr: Expr, values: usize, is_async: bool) -> syn::Result<Self> {
        let name = name_of(&expr);
        let (mut placeholders, mut receives, mut awaits) = (0, false, None);
        walk_spine(&mut expr, &mut |part| {
            receives |= matches!(part, Expr::Infer(_));
            if let Expr::Await(wait) = part {
                awaits = Some(wait.await_token);
            }
            placeholders +=
                arguments(part).map_or(0, |args| args.iter().filter(|a| is_placeholder(a)).count());
        });
        check_no_stray_placeholder(&expr)?;
        if let Some(token) = awaits.filter(|_| !is_async) {
            return Err(error(token, "only an async chain can `.await`; write `async fn`"));
        }
        placeholders += usize::from(receives);
        if placeholders == 0 {
            make_placeholder(&mut expr, values)?;
            return Ok(Self { expr, placeholders: 1, name });
        }
        let message = match (placeholders, values) {
            (_, 0) => "this stage needs a value, but the chain has no parameter".to_owned(),
            (1, _) | (_, 1) => return Ok(Self { expr, placeholders, name }),
            _ if placeholders == values => return Ok(Self { expr, placeholders, name }),
            _ => format!(
                "the first stage gets {values} arguments; write one `_` for all, or one for each"
            ),
        };
        Err(error(expr, message))
    }

    /// The method's name, if the stage is `self.method(_)`.
    pub(super) fn method_of_self(&self) -> Option<Ident> {
        let mut found = None;
        walk_spine(&mut self.expr.clone(), &mut |part| {
            if let Expr::MethodCall(call) = part
                && is_self(&call.receiver)
                && self.placeholders == 1
                && call.args.iter().any(is_placeholder)
            {
                found = Some(call.method.clone());
            }
        });
        found
    }

    /// Whether the stage may suspend, in which case no tracing guard may be held around it. Any
    /// macro other than `format!` and `vec!` counts, since it could hide an `.await`.
    pub(super) fn may_await(&self) -> bool {
        fn scan(tokens: TokenStream) -> bool {
            let tokens: Vec<_> = tokens.into_iter().collect();
            let calls_macro = tokens.windows(3).any(|three| match three {
                [TokenTree::Ident(name), TokenTree::Punct(bang), TokenTree::Group(_)] => {
                    bang.as_char() == '!' && name != "format" && name != "vec"
                }
                _ => false,
            });
            calls_macro
                || tokens.into_iter().any(|token| match token {
                    TokenTree::Ident(word) => word == "await",
                    TokenTree::Group(group) => scan(group.stream()),
                    _ => false,
                })
        }
        // An `.await` inside a closure does not suspend the chain.
        let mut expr = self.expr.clone();
        walk::expressions(&mut expr, &mut |expr| {
            if let Expr::Closure(closure) = expr {
                *closure.body = Expr::Verbatim(TokenStream::new());
            }
            true
        });
        scan(expr.into_token_stream())
    }

    /// Whether the whole stage is `path(..)`, with no `?` or the like after it.
    fn is_call_of_path(&self) -> bool {
        let Expr::Call(call) = ungroup_expr(&self.expr) else { return false };
        matches!(ungroup_expr(&call.func), Expr::Path(_))
    }

    /// The stage with `values` in place of its placeholders. If `lends` is set, a bare `_` borrows
    /// its value. Otherwise a `lender` may leave that choice to the compiler. A call that is the
    /// whole stage is not yet tied to its twin.
    pub(super) fn apply(
        &self,
        krate: &CratePath,
        values: &[TokenStream],
        lends: bool,
        lender: Option<&mut Lender<'_>>,
    ) -> Expr {
        let mut lender = lender.filter(|_| !lends && self.placeholders == 1 && values.len() == 1);
        let mut supply = Supply { values, lends, one_each: self.placeholders == values.len() };
        let mut expr = self.expr.clone();
        // If `_.method()` gets several values, the first is the receiver and the others become the
        // method's first arguments.
        let mut companions = Vec::new();
        walk_spine(&mut expr, &mut |part| match part {
            Expr::Infer(_) => {
                if let Some((receiver, others)) = supply.take().split_first() {
                    companions = others.iter().map(|value| supply.bare(value)).collect();
                    *part = Expr::Verbatim(receiver.clone());
                }
            }
            Expr::Await(wait) => {
                let (base, span) = (&wait.base, at(wait.await_token.span));
                let (private, name) = (krate.private(span), &self.name);
                let future = shown_at(local("future"), span);
                // The variable and the parentheses keep the call in one macro's context, so that
                // an error points at the stage and not at the whole chain.
                wait.await_token.span = span;
                *wait.base = Expr::Verbatim(quote_spanned! {span=>
                    (match #base { #future => (#private::chain::traced)(#name, #future) })
                });
            }
            _ => {
                if let Some(closure) = called_closure(part) {
                    *part = call_closure(krate, closure, supply.values, lends);
                } else if let (Expr::Call(call), Some(lender)) = (&*part, &mut lender)
                    && let Some(index) = call.args.iter().position(is_bare_placeholder)
                    && let Some(rewritten) = lender.rewrite(call, index, &values[0])
                {
                    *part = match self.is_call_of_path() {
                        true => rewritten,
                        false => Expr::Verbatim(lender.tie_to_twin(rewritten)),
                    };
                } else if let Some(args) = arguments(part) {
                    let written = std::mem::take(args).into_iter().flat_map(|arg| supply.fill(arg));
                    *args = companions.drain(..).chain(written).collect();
                }
            }
        });
        expr
    }
}

/// The values that have not been put in a placeholder yet.
struct Supply<'a> {
    values: &'a [TokenStream],
    lends: bool,
    /// Whether each `_` takes the next value, rather than all of them.
    one_each: bool,
}

impl<'a> Supply<'a> {
    fn take(&mut self) -> &'a [TokenStream] {
        match self.values.split_first() {
            Some((next, rest)) if self.one_each => {
                self.values = rest;
                std::slice::from_ref(next)
            }
            _ => self.values,
        }
    }

    fn bare(&self, value: &TokenStream) -> Expr {
        Expr::Verbatim(lent_if(self.lends, value))
    }

    fn fill(&mut self, arg: Expr) -> Vec<Expr> {
        if !is_placeholder(&arg) {
            return vec![arg];
        }
        let values = self.take();
        let placed = |value: &TokenStream| match ungroup_expr(&arg) {
            Expr::Reference(borrow) => {
                let (span, mutability) = (at(borrow.and_token.span), borrow.mutability);
                Expr::Verbatim(quote_spanned!(span=> & #mutability #value))
            }
            _ => self.bare(value),
        };
        values.iter().map(placed).collect()
    }
}

/// Visits the expression that `expr` starts with, then each call, field, `?` and `.await` after it.
/// For `a.f(b)?`, that is `a`, `a.f(b)` and `a.f(b)?`, but not `b`.
fn walk_spine(expr: &mut Expr, visit: &mut impl FnMut(&mut Expr)) {
    if let Some(base) = base_of(expr) {
        walk_spine(base, visit);
    }
    visit(expr);
}

fn base_of(expr: &mut Expr) -> Option<&mut Expr> {
    Some(match expr {
        Expr::Await(outer) => &mut outer.base,
        Expr::Call(outer) => &mut outer.func,
        Expr::Field(outer) => &mut outer.base,
        Expr::Group(outer) => &mut outer.expr,
        Expr::Index(outer) => &mut outer.expr,
        Expr::MethodCall(outer) => &mut outer.receiver,
        Expr::Try(outer) => &mut outer.expr,
        _ => return None,
    })
}

fn arguments(expr: &mut Expr) -> Option<&mut Arguments> {
    match expr {
        Expr::Call(call) => Some(&mut call.args),
        Expr::MethodCall(call) => Some(&mut call.args),
        _ => None,
    }
}

fn is_placeholder(arg: &Expr) -> bool {
    match ungroup_expr(arg) {
        Expr::Reference(borrow) => is_bare_placeholder(&borrow.expr),
        arg => is_bare_placeholder(arg),
    }
}

fn is_bare_placeholder(arg: &Expr) -> bool {
    matches!(ungroup_expr(arg), Expr::Infer(_))
}

fn placeholder(span: Span) -> Expr {
    Expr::Infer(syn::ExprInfer { attrs: Vec::new(), underscore_token: Token![_](span) })
}

/// Gives a stage its placeholder: `f(2)` becomes `f(_, 2)`, and `f` becomes `f(_)`.
fn make_placeholder(expr: &mut Expr, values: usize) -> syn::Result<()> {
    let span = expr.span();
    match expr {
        Expr::Await(syn::ExprAwait { base: inner, .. })
        | Expr::Try(syn::ExprTry { expr: inner, .. })
        | Expr::Group(syn::ExprGroup { expr: inner, .. }) => {
            return make_placeholder(inner, values);
        }
        Expr::Call(syn::ExprCall { args, .. })
        | Expr::MethodCall(syn::ExprMethodCall { args, .. }) => {
            args.insert(0, placeholder(span));
            return Ok(());
        }
        Expr::Path(_) | Expr::Field(_) | Expr::Index(_) | Expr::Paren(_) | Expr::Closure(_) => {}
        Expr::Macro(call) => {
            let name = text::of_code(&call.mac.path);
            let message =
                format!("a macro is not a stage; call it in a closure: `|value| {name}!(..)`");
            return Err(error(call, message));
        }
        _ => {
            return Err(error(
                expr,
                "expected a stage: a function, a call, a `.method()` or a closure; separate stages with `,`",
            ));
        }
    }
    if let Some(closure) = as_closure(expr) {
        check_closure(closure, values)?;
    }
    *expr = Expr::Call(syn::ExprCall {
        attrs: Vec::new(),
        func: Box::new(expr.clone()),
        paren_token: syn::token::Paren(at(span)),
        args: std::iter::once(placeholder(span)).collect(),
    });
    Ok(())
}

/// Refuses a `_` inside an argument, where it would be unclear whether the call also gets the value.
fn check_no_stray_placeholder(expr: &Expr) -> syn::Result<()> {
    let mut others = expr.clone();
    walk_spine(&mut others, &mut |part| {
        if let Expr::Infer(_) = part {
            *part = Expr::Verbatim(TokenStream::new());
        } else if let Some(args) = arguments(part) {
            *args = args.iter().filter(|arg| !is_placeholder(arg)).cloned().collect();
        }
    });
    let mut first_stray = None;
    walk::expressions(&mut others, &mut |expr| {
        if let Expr::Infer(stray) = expr {
            first_stray.get_or_insert(stray.span());
        }
        // In these, `_` has a meaning of its own.
        !matches!(expr, Expr::Assign(_) | Expr::Repeat(_) | Expr::Closure(_))
    });
    first_stray.map_or(Ok(()), |span| {
        Err(syn::Error::new(
            span,
            "`_`, `&_` and `&mut _` stand for the value only as a whole argument; \
             for more, write a closure: `|value| ..`",
        ))
    })
}

/// The stage's name in traces, which is that of the last function or method that it calls.
fn name_of(expr: &Expr) -> String {
    let mut name = ANONYMOUS.to_owned();
    walk_spine(&mut expr.clone(), &mut |part| {
        let ident = match part {
            Expr::Path(path) => path.path.segments.last().map(|segment| &segment.ident),
            Expr::MethodCall(call) => Some(&call.method),
            Expr::Field(syn::ExprField { member: syn::Member::Named(field), .. }) => Some(&*field),
            _ => None,
        };
        if let Some(ident) = ident {
            name = ident.unraw().to_string();
        }
    });
    name
}
