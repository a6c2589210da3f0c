//! Finding and rewriting the lifetimes in a type.

use proc_macro2::Span;
use syn::visit_mut::{self, VisitMut};
use syn::{
    GenericArgument, Lifetime, ParenthesizedGenericArguments, PathArguments, Type, TypeFnPtr,
    TypePath, TypeReference,
};

/// One place in a type where a lifetime is written or elided.
pub(crate) struct Slot<'a> {
    /// `None` for a bare `&` and for `'_`.
    pub(crate) name: Option<&'a Lifetime>,
    /// Whether it lies behind a reference, as the `'_` of `&mut Request<'_>` does.
    pub(crate) is_nested: bool,
}

/// `ty` with each lifetime replaced by what `replace` gives, if anything.
///
/// Those elided inside `fn(..)` and `Fn(..)` types belong to those types, and are not visited.
pub(crate) fn rewrite(ty: &Type, mut replace: impl FnMut(Slot) -> Option<Lifetime>) -> Type {
    let mut ty = ty.clone();
    Rewrite { replace: &mut replace, references: 0, functions: 0 }.visit_type_mut(&mut ty);
    ty
}

/// Whether `test` accepts any lifetime in `ty`. It sees all of them, also after it has accepted
/// one.
pub(crate) fn any(ty: &Type, mut test: impl FnMut(Slot) -> bool) -> bool {
    let mut found = false;
    rewrite(ty, |slot| {
        found |= test(slot);
        None
    });
    found
}

/// Whether `ty` shows a lifetime other than `'static`.
pub(crate) fn borrows(ty: &Type) -> bool {
    any(ty, |slot| slot.name.is_none_or(|name| name.ident != "static"))
}

/// `ty` with `lifetime` in each elided place.
pub(crate) fn fill_elided(ty: &Type, lifetime: &Lifetime) -> Type {
    rewrite(ty, |slot| slot.name.is_none().then(|| lifetime.clone()))
}

/// `ty` with `lifetime` in place of each of `names`.
pub(crate) fn substitute(ty: &Type, names: &[Lifetime], lifetime: &Lifetime) -> Type {
    rewrite(ty, |slot| names.contains(slot.name?).then(|| lifetime.clone()))
}

/// Makes a lifetime. `name` must include the apostrophe.
pub(crate) fn named(name: &str) -> Lifetime {
    Lifetime::new(name, Span::call_site())
}

/// A hook for [`walk`](super::walk) that rewrites `Cow<T>` as `Cow<'_, T>`. A macro cannot see a lifetime
/// that a path hides, so this common case is handled by name.
pub(crate) fn reveal_in_cow(ty: &mut Type) -> bool {
    if let Type::Path(TypePath { path, .. }) = ty
        && let Some(last) = path.segments.last_mut().filter(|last| last.ident == "Cow")
        && let PathArguments::AngleBracketed(list) = &mut last.arguments
        && list.args.len() == 1
    {
        list.args.insert(0, GenericArgument::Lifetime(named("'_")));
    }
    true
}

struct Rewrite<'a> {
    replace: &'a mut dyn FnMut(Slot) -> Option<Lifetime>,
    references: usize,
    functions: usize,
}

impl Rewrite<'_> {
    fn replacement(&mut self, written: Option<&Lifetime>) -> Option<Lifetime> {
        let name = written.filter(|lifetime| lifetime.ident != "_");
        if name.is_none() && self.functions > 0 {
            return None;
        }
        (self.replace)(Slot { name, is_nested: self.references > 0 })
    }
}

impl VisitMut for Rewrite<'_> {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if let Some(replacement) = self.replacement(Some(lifetime)) {
            *lifetime = replacement;
        }
    }

    fn visit_type_reference_mut(&mut self, reference: &mut TypeReference) {
        if let Some(replacement) = self.replacement(reference.lifetime.as_ref()) {
            reference.lifetime = Some(replacement);
        }
        self.references += 1;
        self.visit_type_mut(&mut reference.elem);
        self.references -= 1;
    }

    fn visit_type_fn_ptr_mut(&mut self, function: &mut TypeFnPtr) {
        self.functions += 1;
        visit_mut::visit_type_fn_ptr_mut(self, function);
        self.functions -= 1;
    }

    fn visit_parenthesized_generic_arguments_mut(
        &mut self,
        function: &mut ParenthesizedGenericArguments,
    ) {
        self.functions += 1;
        visit_mut::visit_parenthesized_generic_arguments_mut(self, function);
        self.functions -= 1;
    }

    // An array's length is an expression, and its lifetimes are not the type's.
    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}
