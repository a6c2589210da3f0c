//! What the spelling of a type shows. A macro cannot see through an alias, so these are only guesses.

use syn::{GenericArgument, PathArguments, PathSegment, Type, TypeReference};

use super::tokens::ungroup_type;

/// The `Vec<u8>` of `std::vec::Vec<u8>`.
pub(crate) fn last_segment(ty: &Type) -> Option<&PathSegment> {
    let Type::Path(path) = ungroup_type(ty) else { return None };
    path.path.segments.last()
}

pub(crate) fn is_named(ty: &Type, names: &[&str]) -> bool {
    last_segment(ty).is_some_and(|last| names.iter().any(|name| last.ident == name))
}

pub(crate) fn generic_arguments(ty: &Type) -> Vec<&GenericArgument> {
    match last_segment(ty).map(|last| &last.arguments) {
        Some(PathArguments::AngleBracketed(list)) => list.args.iter().collect(),
        _ => Vec::new(),
    }
}

/// The `T` of `Wrapper<T>`.
pub(crate) fn inside<'a>(wrapper: &str, ty: &'a Type) -> Option<&'a Type> {
    match generic_arguments(ty).first()? {
        GenericArgument::Type(inner) if is_named(ty, &[wrapper]) => Some(inner),
        _ => None,
    }
}

/// The reference that `ty` is, or that its `Option` holds.
pub(crate) fn reference(ty: &Type) -> Option<&TypeReference> {
    match ungroup_type(inside("Option", ty).unwrap_or(ty)) {
        Type::Reference(reference) => Some(reference),
        _ => None,
    }
}

/// The `X` of `&X` or `Option<&X>`.
pub(crate) fn lent(ty: &Type) -> Option<&Type> {
    reference(ty).filter(|it| it.mutability.is_none()).map(|it| ungroup_type(&it.elem))
}

/// A `Path` does not count, since many programs have a sized type of that name.
pub(crate) fn is_unsized(ty: &Type) -> bool {
    matches!(ungroup_type(ty), Type::Slice(_) | Type::TraitObject(_))
        || is_named(ty, &["str", "OsStr", "CStr"]) && generic_arguments(ty).is_empty()
}
