//! Makes each parameter's value of the argument that it was assigned.

use serde::Deserialize;

use super::arguments::Assigned;
use super::attempt::{FieldNames, Revealed};
use super::decode::{Given, decode_lasting};
use super::error::{DecodeError, PathStep, RefusalKind};
use super::fault::ArgumentFault;
use super::left_out::LeftOut;
use super::message::shortened;
use super::node::DataNode;

impl<'tree> Assigned<'tree, '_> {
    pub(crate) fn is_given(&self, index: usize) -> bool {
        self.given[index].is_some()
    }

    /// Whether the argument counts as left out if its type refuses it.
    #[cfg(feature = "invoke")]
    pub(crate) fn is_lenient_null(&self, index: usize) -> bool {
        self.reading.texts.is_some() && matches!(self.given[index], Some(DataNode::Null))
    }

    /// The value of one parameter, or `None` after adding to `faults`. One that was left out is `None`
    /// for an `Option`, and else a fault.
    #[cfg(feature = "invoke")]
    #[inline]
    pub(crate) fn decode<T: Deserialize<'tree>>(
        &self,
        index: usize,
        faults: &mut Vec<ArgumentFault>,
    ) -> Option<T> {
        self.decode_with(index, faults, |given, revealed| {
            super::decode::decode(given, &self.reading, Some, revealed)
        })
    }

    /// The same for a value that outlives the arguments.
    pub(crate) fn decode_lasting<T: Deserialize<'static>>(
        &self,
        index: usize,
        faults: &mut Vec<ArgumentFault>,
    ) -> Option<T> {
        self.decode_with(index, faults, |given, revealed| {
            decode_lasting(given, &self.reading, revealed)
        })
    }

    #[inline(always)]
    fn decode_with<'de, T: Deserialize<'de>>(
        &self,
        index: usize,
        faults: &mut Vec<ArgumentFault>,
        decode: impl FnOnce(Given<'tree>, &Revealed) -> Result<T, DecodeError>,
    ) -> Option<T> {
        let Some(node) = self.given[index] else {
            return T::deserialize(LeftOut)
                .map_err(move |_| self.report_missing(index, faults))
                .ok();
        };
        let revealed = Revealed::default();
        let value = decode(Given { node, is_remainder: self.gatherer == Some(index) }, &revealed);
        if let Some(keys) = revealed.keys.get() {
            self.close_with(keys, node, faults);
        }
        value.map_err(move |error| self.report_refusal(index, error, faults)).ok()
    }

    /// Notes that the flattened type has just these keys, so that any other is unknown.
    #[cold]
    fn close_with(&self, keys: FieldNames, all: &DataNode<'_>, faults: &mut Vec<ArgumentFault>) {
        self.is_closed.set(true);
        if let DataNode::Map(entries) | DataNode::NamelessStruct(entries) = all {
            self.report_unknown(entries, keys, faults);
        }
    }

    /// Whether the flattened parameter, which has been decoded, refuses the keys that it does not know.
    #[cfg(feature = "schema")]
    pub(crate) fn is_closed(&self) -> bool {
        self.is_closed.get()
    }

    #[cold]
    fn report_missing(&self, index: usize, faults: &mut Vec<ArgumentFault>) {
        faults.push(ArgumentFault::missing(self.position(index), self.reading.names[index]));
    }

    /// Counted from 1. A flattened parameter has no position of its own.
    fn position(&self, index: usize) -> usize {
        index + usize::from(self.gatherer.is_none_or(|at| index < at))
    }

    #[cold]
    fn report_refusal(&self, index: usize, error: DecodeError, faults: &mut Vec<ArgumentFault>) {
        faults.push(self.refusal(index, &error));
    }

    fn refusal(&self, index: usize, error: &DecodeError) -> ArgumentFault {
        let (name, mut path) = (self.reading.names[index], error.path());
        if self.gatherer != Some(index) {
            let position = self.is_by_position.then(|| self.position(index));
            return ArgumentFault::refused(position, name, path, error);
        }
        // The first step leads from all the arguments to one of them.
        match (path.next(), error.own_kind()) {
            (Some(PathStep::Name(key) | PathStep::OtherKey(key)), _) => {
                ArgumentFault::refused(None, key, path, error)
            }
            (Some(PathStep::Item(item)), _) => {
                ArgumentFault::refused(Some(item + 1), name, path, error)
            }
            // Behind serde's buffer, the missing field may lie at any depth.
            (_, Some(RefusalKind::MissingField(field))) if self.is_closed.get() => {
                ArgumentFault::missing(0, field)
            }
            (_, Some(RefusalKind::MissingPosition(item))) => ArgumentFault::missing(item + 1, ""),
            _ => ArgumentFault::Other(shortened(&error.to_string())),
        }
    }
}
