//! Says why a sub is no stage of a chain.
//!
//! By now the sub's types are erased, so this goes by their names, and by the notes that the macro left.

use std::any::type_name;

use super::spec::notes::{Obstacle, obstacles};
use crate::error::{Error, ErrorKind, Escaped};
use crate::sub::AnySub;
use crate::sub::type_text::{self, SignatureText};

pub(super) fn no_stage<T>(sub: &AnySub) -> Error {
    let value = type_name::<T>();
    let cause = SignatureText::of(sub.facts().signature).map(|parts| cause(sub, &parts, value));
    let cause = cause.unwrap_or_else(|| "it is no function of the chain's value".to_owned());
    Error::new(ErrorKind::WrongSignature, cause)
}

fn cause(sub: &AnySub, signature: &SignatureText<'_>, value: &str) -> String {
    let (types, short_value) = (type_text::split_list(signature.params), type_text::short(value));
    let written = type_text::parameters(sub.origin().prototype);
    let parameter =
        |index: usize| match written.get(index).and_then(|text| type_text::parameter_name(text)) {
            Some(name) => format!("`{}: {}`", Escaped(name), type_text::short(types[index])),
            None => format!("{} (`{}`)", index + 1, type_text::short(types[index])),
        };
    if signature.is_async {
        return "it is async, and a `Chain` cannot await".to_owned();
    }
    let Some(first) = types.first() else {
        return format!("it has no parameter for the chain's `{short_value}`");
    };
    let taken = owner_of(first);
    if taken != value && value != format!("core::option::Option<{taken}>") {
        return format!("its parameter {} does not take the chain's `{short_value}`", parameter(0));
    }
    let by_text = (1..types.len()).find_map(|index| Some((index, unfit(types[index])?)));
    let by_note = obstacles(sub).map(|(index, obstacle)| (index, explain(obstacle)));
    if let Some((index, reason)) = by_text.into_iter().chain(by_note).min_by_key(|fault| fault.0) {
        return format!("a spec cannot supply its parameter {}: {reason}", parameter(index));
    }
    if types.len() > 1 && !cfg!(feature = "serde") {
        return format!(
            "its parameter {} needs an argument, and so the feature `serde`",
            parameter(1)
        );
    }
    let (result, taken) = (type_text::short(signature.result), type_text::short(&taken));
    let expected = match first {
        _ if first.starts_with('&') && referent(first).1 => "`()`".to_owned(),
        _ if first.starts_with('&') => format!("the next `{taken}` or `()`"),
        _ => format!("the next `{taken}`"),
    };
    if types.len() > 1 && result == taken || result == "()" && first.starts_with('&') {
        return format!(
            "a spec cannot supply its parameter {}, since `#[install]` or `sub!` did not see its type",
            parameter(types.len() - 1)
        );
    }
    format!(
        "it returns `{result}`, but a stage that takes `{}` returns {expected}, or a `Result` of that \
         with an error type that borrows nothing; a closure must have such a result written out",
        type_text::short(first)
    )
}

/// What a reference points to, and whether it is a `&mut`. Any other type comes back as it is.
fn referent(ty: &str) -> (&str, bool) {
    let ty = ty.strip_prefix('&').map_or(ty, |ty| ty.trim_start_matches("'_ "));
    ty.strip_prefix("mut ").map_or((ty, false), |ty| (ty, true))
}

/// The type of the value that a first parameter of the type `ty` takes or borrows.
fn owner_of(ty: &str) -> String {
    match referent(ty) {
        ("str", false) => type_name::<String>().to_owned(),
        (path, false) if path == type_name::<std::path::Path>() => format!("{path}Buf"),
        (slice, false) if slice.starts_with('[') && !slice.contains(';') => {
            format!("alloc::vec::Vec<{}>", &slice[1..slice.len() - 1])
        }
        (other, _) => other.to_owned(),
    }
}

/// What the name of a further parameter's type shows to be in the way.
fn unfit(ty: &str) -> Option<&'static str> {
    let (inner, is_mut) = referent(ty.strip_prefix("core::option::Option<").unwrap_or(ty));
    if is_mut {
        Some("all calls share the argument, so it cannot be `&mut`")
    } else if inner.contains('&') || inner.contains("'_") && !inner.starts_with("dyn ") {
        Some("it holds a borrow; take an owned type, such as `&[String]` for `&[&str]`")
    } else {
        None
    }
}

fn explain(obstacle: Obstacle) -> &'static str {
    match obstacle {
        Obstacle::Context => "it is `#[arg(context)]`, which data never fills",
        Obstacle::NotDeserialize if cfg!(feature = "serde") => {
            "its type does not implement `Deserialize`"
        }
        Obstacle::NotDeserialize => "that needs the feature `serde`",
        Obstacle::NotClone => {
            "each call needs a copy, but its type is not `Clone`; take a reference"
        }
        Obstacle::NotSendAndSync => "its type is not `Send + Sync`",
    }
}
