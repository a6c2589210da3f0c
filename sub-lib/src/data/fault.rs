//! What is wrong with a call's arguments, in words for whoever wrote them.

use std::fmt;

use super::error::{DecodeError, PathStep};
use super::message::shortened;
use super::node::DataNode;
use crate::error::{Ticked, suggestion};

/// Further unknown arguments are only counted, so that a message stays short.
const MOST_UNKNOWN_NAMED: usize = 8;

/// One thing that is wrong with a call's arguments.
pub(crate) enum ArgumentFault {
    /// The data is no usable map or list, so every other fault only follows from this one.
    Shapeless(String),
    Other(String),
}

impl ArgumentFault {
    /// An argument without a name goes by its position, counted from 1.
    pub(super) fn missing(position: usize, name: &str) -> Self {
        Self::Other(format!("{} is missing", named(name.is_empty().then_some(position), name)))
    }

    /// `path` leads from the argument to the part that was refused.
    pub(super) fn refused<'a>(
        position: Option<usize>,
        name: &str,
        path: impl Iterator<Item = &'a PathStep>,
        error: &DecodeError,
    ) -> Self {
        let mut place: String = path.map(ToString::to_string).collect();
        if !place.is_empty() {
            place = format!(", at `{}{}`", shortened(name), shortened(&place));
        }
        Self::Other(format!("{}{place}: {}", named(position, name), shortened(&error.to_string())))
    }

    /// The faults for `keys`, none of which is among the `known` names.
    #[cold]
    pub(super) fn unknown<'a>(
        keys: &mut dyn Iterator<Item = &'a DataNode<'a>>,
        known: &[&str],
    ) -> Vec<Self> {
        let first = keys.take(MOST_UNKNOWN_NAMED).map(|key| unknown(key, known));
        let mut faults: Vec<_> = first.map(Self::Other).collect();
        if let more @ 1.. = keys.count() {
            faults.push(Self::Other(format!("further unknown arguments: {more}")));
        }
        faults
    }
}

/// An empty name among the `known` is that of a parameter which has none.
fn unknown(key: &DataNode<'_>, known: &[&str]) -> String {
    let DataNode::Text(key) = key else { return unexpected("an argument's name", key) };
    let names = || known.iter().copied().filter(|name| !name.is_empty());
    let mut advice = suggestion(key, names());
    if advice.is_empty() {
        advice = match &names().map(|name| Ticked(name).to_string()).collect::<Vec<_>>()[..] {
            [] if known.is_empty() => "; there are no parameters".to_owned(),
            [] => "; the parameters have no names, so give a list".to_owned(),
            [only] => format!("; the only name is {only}"),
            names => format!("; the names are {}", names.join(", ")),
        };
    }
    format!("unknown argument {}{advice}", Ticked(key))
}

pub(super) fn surplus(most: usize, found: usize) -> String {
    format!("expected {most} argument{} at most, found {found}", if most == 1 { "" } else { "s" })
}

/// "argument 2 (`limit`)", or as much of that as is known.
fn named(position: Option<usize>, name: &str) -> String {
    match position {
        Some(position) if name.is_empty() => format!("argument {position}"),
        Some(position) => format!("argument {position} ({})", Ticked(name)),
        None => format!("argument {}", Ticked(name)),
    }
}

#[cold]
pub(super) fn unexpected(expected: &str, found: &DataNode<'_>) -> String {
    format!("expected {expected}, found {}", shortened(&found.unexpected().to_string()))
}

impl fmt::Display for ArgumentFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Shapeless(fault) | Self::Other(fault)) = self;
        f.write_str(fault)
    }
}
