//! What a spec knows of a sub's parameters.
//!
//! Their names are read from the prototype, which every sub has anyway, so an ordinary install pays
//! nothing for them. Only for a parameter with `#[arg(..)]`, or of a type that the macro does not
//! know, does the macro attach a [`ParameterNote`].

use std::any::Any;

#[cfg(feature = "serde")]
use crate::data::Gathering;
use crate::sub::AnySub;
#[cfg(feature = "serde")]
use crate::sub::type_text;

/// A default value, as the type in which a chain stores the argument.
pub type StoredDefault = Option<Box<dyn Any>>;

/// One fact that the prototype lacks, about the parameter at an index. Index 0 is the running value.
pub enum ParameterNote {
    Name(usize, &'static str),
    Default(usize, fn() -> StoredDefault),
    Flatten(usize),
    Rest(usize),
    /// The compiler finds out whether there is one.
    Obstacle(usize, Option<Obstacle>),
}

/// Why a spec cannot supply a parameter.
#[derive(Clone, Copy, PartialEq)]
pub enum Obstacle {
    Context,
    NotDeserialize,
    NotClone,
    NotSendAndSync,
}

fn notes(sub: &AnySub) -> impl Iterator<Item = &'static ParameterNote> {
    sub.origin().all_attached()
}

/// Each parameter that a spec cannot supply, by its index, with the reason.
pub(in crate::chain) fn obstacles(sub: &AnySub) -> impl Iterator<Item = (usize, Obstacle)> {
    notes(sub).filter_map(|note| match *note {
        ParameterNote::Obstacle(index, obstacle) => Some((index, obstacle?)),
        _ => None,
    })
}

pub(in crate::chain) fn takes_context(sub: &AnySub) -> bool {
    obstacles(sub).any(|(_, obstacle)| obstacle == Obstacle::Context)
}

/// The names of the `count` parameters after the first. One that has no name gets an empty one.
#[cfg(feature = "serde")]
pub(super) fn further_names(sub: &AnySub, count: usize) -> Vec<&'static str> {
    let written = type_text::parameters(sub.origin().prototype);
    let name = |index: usize| {
        let renamed = notes(sub).find_map(|note| match *note {
            ParameterNote::Name(at, name) if at == index => Some(name),
            ParameterNote::Flatten(at) if at == index => Some(""),
            _ => None,
        });
        renamed.or_else(|| type_text::parameter_name(written.get(index)?)).unwrap_or_default()
    };
    (1..=count).map(name).collect()
}

/// Which of the parameters after the first takes what the others leave.
#[cfg(feature = "serde")]
pub(super) fn gathering(sub: &AnySub) -> Gathering {
    let found = notes(sub).find_map(|note| match *note {
        ParameterNote::Flatten(at) => at.checked_sub(1).map(Gathering::Flatten),
        ParameterNote::Rest(at) => at.checked_sub(1).map(Gathering::Rest),
        _ => None,
    });
    found.unwrap_or(Gathering::Nothing)
}

#[cfg(feature = "serde")]
pub(super) fn default_of<T: 'static>(sub: &AnySub, index: usize) -> Option<T> {
    let default = notes(sub).find_map(|note| match *note {
        ParameterNote::Default(at, default) if at == index => default(),
        _ => None,
    });
    default?.downcast().ok().map(|default| *default)
}
