//! Gives each parameter its argument, by name or by position. Chain specs and `invoke` share this.

use std::fmt;

use serde::de::{Error as _, Visitor};
use serde::{Deserialize, Deserializer, forward_to_deserialize_any};

use super::decode::decode_lasting;
use super::error::DecodeError;
use super::format::Format;
use super::message::shortened;
use super::node::DataNode;
use crate::error::{Escaped, Ticked, suggestion};
use crate::support::MOST_PARAMETERS;

/// Further unknown arguments are only counted, so that a message stays short.
const MOST_UNKNOWN_NAMED: usize = 8;

/// The arguments of one call, before their types are known: a list, a map or null.
#[derive(Clone, Debug, Default)]
pub(crate) struct ArgumentData<'a> {
    pub(crate) node: DataNode<'a>,
    pub(crate) format: Format,
}

/// The same data is equal, whatever format it came from.
impl PartialEq for ArgumentData<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node
    }
}

/// One thing that is wrong with a call's arguments.
pub(crate) enum ArgumentFault {
    /// The data is neither a map nor a list, so every other fault only follows from this one.
    Shapeless(String),
    Missing {
        position: usize,
        name: &'static str,
    },
    Other(String),
}

/// The argument of each parameter, if it was given.
pub(crate) struct Assigned<'tree, 'names> {
    given: [Option<&'tree DataNode<'tree>>; MOST_PARAMETERS],
    /// An empty name is that of a parameter which can be given only by position.
    names: &'names [&'static str],
    format: Format,
    is_by_position: bool,
}

impl<'tree, 'names> Assigned<'tree, 'names> {
    /// Parameters of these names, none of which has an argument yet.
    #[inline]
    pub(crate) fn nothing(names: &'names [&'static str]) -> Self {
        let given = [None; MOST_PARAMETERS];
        Self { given, names, format: Format::Unknown, is_by_position: false }
    }

    /// Assigns the arguments, and adds to `faults` each that fits no parameter. It reads every entry once.
    #[inline]
    pub(crate) fn take(
        &mut self,
        data: &'tree ArgumentData<'tree>,
        faults: &mut Vec<ArgumentFault>,
    ) {
        self.format = data.format;
        match data.node.innermost() {
            DataNode::Null | DataNode::NamelessUnit => {}
            DataNode::List(items) => self.take_list(items, faults),
            DataNode::Map(entries) | DataNode::NamelessStruct(entries) => {
                let in_order = self.take_in_order(entries);
                if in_order < entries.len() {
                    self.take_by_name(&entries[in_order..], faults);
                }
            }
            other => faults
                .push(ArgumentFault::Shapeless(unexpected("a map or a list of arguments", other))),
        }
    }

    fn take_list(&mut self, items: &'tree [DataNode<'tree>], faults: &mut Vec<ArgumentFault>) {
        self.is_by_position = true;
        for (given, item) in self.given.iter_mut().zip(items) {
            *given = Some(item);
        }
        let (most, found) = (self.names.len(), items.len());
        if found > most {
            let plural = if most == 1 { "" } else { "s" };
            let fault = format!("expected {most} argument{plural} at most, found {found}");
            faults.push(ArgumentFault::Other(fault));
        }
    }

    /// Most callers write the arguments in the parameters' order. This takes and counts those that start so.
    #[inline]
    fn take_in_order(&mut self, entries: &'tree [(DataNode<'tree>, DataNode<'tree>)]) -> usize {
        let mut count = 0;
        for ((given, name), (key, value)) in self.given.iter_mut().zip(self.names).zip(entries) {
            if !is_name(key, name) {
                break;
            }
            (*given, count) = (Some(value), count + 1);
        }
        count
    }

    fn take_by_name(
        &mut self,
        entries: &'tree [(DataNode<'tree>, DataNode<'tree>)],
        faults: &mut Vec<ArgumentFault>,
    ) {
        let (mut unknown, mut is_repeated) = (0, [false; MOST_PARAMETERS]);
        for (key, value) in entries {
            match self.position_of(key) {
                None => {
                    unknown += 1;
                    faults.extend((unknown <= MOST_UNKNOWN_NAMED).then(|| self.unknown(key)));
                }
                Some(at) if self.given[at].is_none() => self.given[at] = Some(value),
                Some(at) if !is_repeated[at] => {
                    is_repeated[at] = true;
                    let fault = format!("argument {} is given twice", Ticked(self.names[at]));
                    faults.push(ArgumentFault::Other(fault));
                }
                Some(_) => {}
            }
        }
        if let more @ 1.. = unknown.saturating_sub(MOST_UNKNOWN_NAMED) {
            faults.push(ArgumentFault::Other(format!("further unknown arguments: {more}")));
        }
    }

    /// A binary format may write a name as bytes, or as its position.
    fn position_of(&self, key: &DataNode<'_>) -> Option<usize> {
        let mut names = self.names.iter();
        match (key, self.format) {
            (DataNode::Bytes(key), Format::Binary) => {
                names.position(|name| name.as_bytes() == &**key && !name.is_empty())
            }
            (&DataNode::Unsigned(index), Format::Binary) => {
                usize::try_from(index).ok().filter(|&index| index < names.len())
            }
            _ => names.position(|name| is_name(key, name)),
        }
    }

    #[cold]
    fn unknown(&self, key: &DataNode<'_>) -> ArgumentFault {
        let DataNode::Text(key) = key else {
            return ArgumentFault::Other(unexpected("an argument's name", key));
        };
        let known = || self.names.iter().copied().filter(|name| !name.is_empty());
        let mut advice = suggestion(key, known());
        if advice.is_empty() {
            let names: Vec<_> = known().map(|name| Ticked(name).to_string()).collect();
            advice = match (names.is_empty(), self.names.is_empty()) {
                (true, true) => "; there are no parameters".to_owned(),
                (true, false) => "; the parameters have no names, so give a list".to_owned(),
                _ if names.len() == 1 => format!("; the only name is {}", names[0]),
                _ => format!("; the names are {}", names.join(", ")),
            };
        }
        ArgumentFault::Other(format!("unknown argument {}{advice}", Ticked(key)))
    }

    pub(crate) fn is_given(&self, index: usize) -> bool {
        self.given[index].is_some()
    }

    /// The argument of one parameter. One that was left out is `None` for an `Option`, and else a fault.
    #[inline]
    #[cfg(feature = "invoke")]
    pub(crate) fn decode<T: Deserialize<'tree>>(&self, index: usize) -> Result<T, ArgumentFault> {
        self.decode_with(index, |node| super::decode::decode(node, self.format, Some))
    }

    /// The same for a value that outlives the arguments.
    pub(crate) fn decode_lasting<T: Deserialize<'static>>(
        &self,
        index: usize,
    ) -> Result<T, ArgumentFault> {
        self.decode_with(index, |node| decode_lasting(node, self.format))
    }

    #[inline]
    fn decode_with<'de, T: Deserialize<'de>>(
        &self,
        index: usize,
        decode: impl FnOnce(&'tree DataNode<'tree>) -> Result<T, DecodeError>,
    ) -> Result<T, ArgumentFault> {
        match self.given[index] {
            Some(node) => decode(node).map_err(|error| self.faulty(index, &error)),
            None => T::deserialize(LeftOut).map_err(|_| self.missing(index)),
        }
    }

    fn missing(&self, index: usize) -> ArgumentFault {
        ArgumentFault::Missing { position: index + 1, name: self.names[index] }
    }

    #[cold]
    fn faulty(&self, index: usize, error: &DecodeError) -> ArgumentFault {
        let position = self.is_by_position.then_some(index + 1);
        let (argument, cause) = (named(position, self.names[index]), shortened(&error.to_string()));
        let path = error.path();
        let place = if path.is_empty() {
            path
        } else {
            format!(", at `{}{path}`", Escaped(self.names[index]))
        };
        ArgumentFault::Other(format!("{argument}{place}: {cause}"))
    }
}

#[inline]
fn is_name(key: &DataNode<'_>, name: &str) -> bool {
    matches!(key, DataNode::Text(key) if key == name && !name.is_empty())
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
fn unexpected(expected: &str, found: &DataNode<'_>) -> String {
    let found = shortened(&found.unexpected().to_string());
    format!("expected {expected}, found {found}")
}

impl fmt::Display for ArgumentFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing { position, name } => {
                write!(f, "{} is missing", named(name.is_empty().then_some(*position), name))
            }
            Self::Shapeless(fault) | Self::Other(fault) => f.write_str(fault),
        }
    }
}

/// Stands for an argument that was not given. Only an `Option` takes it, under whatever alias.
struct LeftOut;

impl<'de> Deserializer<'de> for LeftOut {
    type Error = DecodeError;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, DecodeError> {
        Err(DecodeError::custom(""))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DecodeError> {
        visitor.visit_none()
    }

    forward_to_deserialize_any! {
        bool u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64 char str string bytes byte_buf enum
        unit unit_struct newtype_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}
