//! Walking types and expressions.
//!
//! Each `VisitMut` compiles all of syn's walkers anew, in every user's cold build. So prefer these,
//! which share one, and never make a visitor generic.

use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{Arm, Expr, Item, Stmt, Type};

use super::predicate::predicate_of;
use super::tokens::inferred_type;

/// A hook gets each node, outermost first, and says whether to look inside it.
struct Walker<'a> {
    on_type: &'a mut dyn FnMut(&mut Type) -> bool,
    on_expr: &'a mut dyn FnMut(&mut Expr) -> bool,
}

impl VisitMut for Walker<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if (self.on_type)(ty) {
            visit_mut::visit_type_mut(self, ty);
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if (self.on_expr)(expr) {
            visit_mut::visit_expr_mut(self, expr);
        }
    }
}

/// Visits `expr` and the expressions in it, but not those inside its types.
pub(crate) fn expressions(expr: &mut Expr, on_expr: &mut dyn FnMut(&mut Expr) -> bool) {
    Walker { on_type: &mut |_| false, on_expr }.visit_expr_mut(expr);
}

/// Visits `ty` and the types in it.
pub(crate) fn types(ty: &mut Type, on_type: &mut dyn FnMut(&mut Type) -> bool) {
    Walker { on_type, on_expr: &mut |_| true }.visit_type_mut(ty);
}

/// As [`types`], but without `ty` itself.
pub(crate) fn inner_types(ty: &mut Type, on_type: &mut dyn FnMut(&mut Type) -> bool) {
    visit_mut::visit_type_mut(&mut Walker { on_type, on_expr: &mut |_| true }, ty);
}

/// Visits the types of a function's parameters and result, and the types in them.
pub(crate) fn signature_types(
    sig: &mut syn::Signature,
    on_type: &mut dyn FnMut(&mut Type) -> bool,
) {
    let mut walker = Walker { on_type, on_expr: &mut |_| true };
    sig.inputs.iter_mut().for_each(|input| walker.visit_fn_arg_mut(input));
    walker.visit_return_type_mut(&mut sig.output);
}

/// Replaces each `impl Trait` with `_`, since a body cannot name it. Gives the new type and the
/// types that were replaced.
pub(crate) fn take_impl_traits(ty: &Type) -> (Type, Vec<Type>) {
    let (mut ty, mut taken) = (ty.clone(), Vec::new());
    types(&mut ty, &mut |ty| {
        if let Type::ImplTrait(_) = ty {
            taken.push(std::mem::replace(ty, inferred_type()));
        }
        true
    });
    (ty, taken)
}

/// Visits the expressions whose `return` and `?` would leave `code` itself, innermost first. `visit` is
/// also told whether the expression lies in a statement or an arm that has a `#[cfg]`.
pub(crate) fn own_expressions(code: &mut Expr, mut visit: impl FnMut(&mut Expr, bool)) {
    struct Own<'a> {
        visit: &'a mut dyn FnMut(&mut Expr, bool),
        is_conditional: bool,
    }
    impl Own<'_> {
        fn inside(&mut self, node: impl ToTokens) -> Own<'_> {
            let is_conditional = self.is_conditional || predicate_of(node).is_some();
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
