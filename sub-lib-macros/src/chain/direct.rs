//! The calls that lending would change or break, and that therefore stay as the user wrote them.

use quote::quote;
use syn::ext::IdentExt;
use syn::{Expr, ExprMacro, ExprPath, Stmt};

use crate::syntax::editor::notes::is_in_editor;
use crate::syntax::tokens::find_word;
use crate::syntax::walk;

/// Whether the path means something else unless it is called directly. Only its name can tell.
pub(super) fn needs_a_direct_call(path: &ExprPath, arguments: usize) -> bool {
    path.path.segments.last().is_some_and(|last| {
        let name = last.ident.unraw().to_string();
        // A constant may have a destructor, and a `static mut` must not be borrowed.
        let is_capitalised = name.trim_start_matches('_').starts_with(char::is_uppercase);
        is_capitalised || arguments > 1 && may_be_an_intrinsic(&name)
    })
}

/// Some functions of `std::arch` take a const parameter as if it were an argument: `_mm_slli_epi32(x, 2)`,
/// `vshlq_n_u8(x, 2)`.
fn may_be_an_intrinsic(name: &str) -> bool {
    let bits = name.rsplit_once('_').and_then(|(_, ty)| ty.strip_prefix(['f', 'p', 's', 'u']));
    let is_neon = name.starts_with('v') && bits.is_some_and(|bits| bits.parse::<u8>().is_ok());
    is_neon || name.starts_with('_') || name == "memory_grow"
}

/// A closure, an async block or an item has another type in a twin of the call. A macro may hide one.
pub(super) fn may_define_a_type(argument: &Expr) -> bool {
    let mut found = false;
    walk::expressions(&mut argument.clone(), &mut |expr| {
        found |= match expr {
            Expr::Closure(_) | Expr::Async(_) => true,
            // No type leaves a `format!`, but an `impl` in it would be there twice.
            Expr::Macro(ExprMacro { mac, .. }) if mac.path.is_ident("format") => {
                find_word(mac.tokens.clone(), "impl").is_some()
            }
            Expr::Macro(ExprMacro { mac, .. }) if mac.path.is_ident("vec") => {
                let items = &mac.tokens;
                syn::parse2(quote!([#items])).map_or(true, |list| may_define_a_type(&list))
            }
            // An editor disguises half-written code as a macro, which must expand as the finished code will.
            Expr::Macro(_) | Expr::Verbatim(_) => !is_in_editor(),
            Expr::Block(syn::ExprBlock { block, .. })
            | Expr::Const(syn::ExprConst { block, .. })
            | Expr::ForLoop(syn::ExprForLoop { body: block, .. })
            | Expr::If(syn::ExprIf { then_branch: block, .. })
            | Expr::Loop(syn::ExprLoop { body: block, .. })
            | Expr::TryBlock(syn::ExprTryBlock { block, .. })
            | Expr::Unsafe(syn::ExprUnsafe { block, .. })
            | Expr::While(syn::ExprWhile { body: block, .. }) => block
                .stmts
                .iter()
                .any(|statement| matches!(statement, Stmt::Item(_) | Stmt::Macro(_))),
            _ => false,
        };
        true
    });
    found
}
