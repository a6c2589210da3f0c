//! Reports a generator that uses the arguments of a call.

use proc_macro2::Ident;
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{ExprClosure, ExprPath, Pat, Stmt};

use crate::syntax::errors::{Errors, error};
use crate::syntax::form::Form;
use crate::syntax::predicate::predicate_of;
use crate::syntax::tokens::has_name;

/// An item's generator stands inside the function, where it seems to see the parameters. Rustc
/// would refuse their use with a confusing error about a `static`. This gives a clear error in the
/// simple cases, and leaves the rest to rustc.
pub(crate) fn check_unused(form: &Form, generator: &[Stmt]) -> syn::Result<()> {
    let Form::Item(_) = form else {
        return Ok(());
    };
    let mut errors = Errors::default();
    for param in form.signature().params {
        let Some(Pat::Ident(binding)) = param.pat else { continue };
        let mut search = FreeUse { name: binding.ident, found: None, may_be_bound: false };
        generator.iter().for_each(|statement| search.visit_stmt_mut(&mut statement.clone()));
        if let (Some(name), false) = (search.found, search.may_be_bound) {
            let message = format!(
                "this runs once for all calls, so it cannot see the argument `{name}`; \
                 use that in the code that serves the calls"
            );
            errors.push(error(name, message));
        }
    }
    errors.finish()
}

/// Looks for a use of `name`, and notes whether the generator might declare that name itself.
struct FreeUse {
    name: Ident,
    found: Option<Ident>,
    may_be_bound: bool,
}

impl VisitMut for FreeUse {
    fn visit_expr_path_mut(&mut self, expr: &mut ExprPath) {
        if self.found.is_none() && expr.qself.is_none() && expr.path.is_ident(&self.name) {
            self.found = expr.path.get_ident().cloned();
        }
    }

    fn visit_expr_closure_mut(&mut self, closure: &mut ExprClosure) {
        if !has_name(closure.inputs.to_token_stream(), &self.name) {
            self.visit_expr_mut(&mut closure.body);
        }
    }

    fn visit_pat_mut(&mut self, pat: &mut Pat) {
        self.may_bind(pat);
    }

    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        match statement {
            Stmt::Item(_) | Stmt::Macro(_) => self.may_bind(statement),
            _ if predicate_of(&statement).is_some() => self.may_bind(statement),
            _ => visit_mut::visit_stmt_mut(self, statement),
        }
    }
}

impl FreeUse {
    fn may_bind(&mut self, code: &impl ToTokens) {
        self.may_be_bound |= has_name(code.to_token_stream(), &self.name);
    }
}
