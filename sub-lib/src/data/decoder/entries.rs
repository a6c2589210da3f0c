//! Hands out the entries of a map, and adds to an error which of them it is about.

use std::any::type_name;

use serde::de::{DeserializeSeed, Error as _, MapAccess, Visitor};

use super::{Decoded, Decoder, NodeRole};
use crate::data::attempt::Lesson;
use crate::data::error::DecodeError;
use crate::data::node::{DataNode, MapEntry};

/// The entries that a type gets to see.
pub(super) struct ShownEntries<'a, 'tree, 'de> {
    map: Decoder<'a, 'tree, 'de>,
    all: std::slice::Iter<'tree, MapEntry<'tree>>,
    /// What the keys are to the type.
    keys: NodeRole,
    type_name: &'static str,
    current: Option<&'tree MapEntry<'tree>>,
    taken: usize,
}

impl<'a, 'tree, 'de> Decoder<'a, 'tree, 'de> {
    /// `entries` are those of the node.
    pub(super) fn offer_map<V: Visitor<'de>>(
        self,
        entries: &'tree [MapEntry<'tree>],
        keys: NodeRole,
        visitor: V,
    ) -> Decoded<V::Value> {
        let mut access = self.shown(entries, keys, type_name::<V::Value>());
        let value = visitor.visit_map(&mut access)?;
        access.end().map(|()| value)
    }

    pub(super) fn shown(
        self,
        entries: &'tree [MapEntry<'tree>],
        keys: NodeRole,
        type_name: &'static str,
    ) -> ShownEntries<'a, 'tree, 'de> {
        if let (NodeRole::Field(fields), true) = (keys, self.is_remainder()) {
            self.attempt.revealed.keys.set(Some(fields));
        }
        ShownEntries { map: self, all: entries.iter(), keys, type_name, current: None, taken: 0 }
    }
}

impl<'tree> ShownEntries<'_, 'tree, '_> {
    #[inline]
    pub(super) fn next_shown(&mut self) -> Option<&'tree MapEntry<'tree>> {
        loop {
            let entry = self.all.next()?;
            if !(self.may_hide() && self.hides(entry)) {
                return Some(entry);
            }
        }
    }

    fn may_hide(&self) -> bool {
        self.map.is_remainder() || self.map.attempt.is_lenient
    }

    /// A flattened type sees neither what a parameter takes, nor a key that it is known not to have.
    fn hides(&self, entry @ (key, _): &MapEntry<'_>) -> bool {
        let is_foreign = || {
            key.name_among(self.map.attempt.reading.names).is_some()
                || matches!(self.keys, NodeRole::Field(fields) if key.name_among(fields).is_none())
        };
        self.map.is_remainder() && is_foreign()
            || self.null_lesson(entry).is_some_and(|lesson| self.map.attempt.knows(lesson))
    }

    /// What a lenient attempt learns if this entry is refused.
    fn null_lesson(&self, (key, value): &MapEntry<'_>) -> Option<Lesson> {
        let (NodeRole::Field(fields), DataNode::Null) = (self.keys, value) else { return None };
        let field = fields[key.name_among(fields).filter(|_| self.map.attempt.is_lenient)?];
        Some(Lesson::OmitNull(self.type_name, fields, field))
    }

    #[cold]
    fn refused(&self, entry: &MapEntry<'_>, error: DecodeError) -> DecodeError {
        if let Some(lesson) = self.null_lesson(entry) {
            self.map.attempt.learn(lesson);
        }
        error.in_entry(&entry.0)
    }

    /// Refuses the entries that the type has not asked for.
    fn end(&mut self) -> Decoded<()> {
        let (taken, left) = (self.taken, std::iter::from_fn(|| self.next_shown()).count());
        if left == 0 {
            return Ok(());
        }
        let expected = format!("{taken} element{} in map", if taken == 1 { "" } else { "s" });
        Err(DecodeError::invalid_length(taken + left, &&*expected))
    }
}

impl<'de> MapAccess<'de> for ShownEntries<'_, '_, 'de> {
    type Error = DecodeError;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Decoded<Option<K::Value>> {
        self.current = self.next_shown();
        let Some((key, _)) = self.current else { return Ok(None) };
        self.taken += 1;
        seed.deserialize(Decoder { role: self.keys, ..self.map.inside(key) }).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Decoded<V::Value> {
        let entry = self.current.take().expect("a value is asked for after its key");
        let place = || match self.keys {
            NodeRole::Field(fields) => Some((self.type_name, entry.0.name_among(fields)?)),
            _ => None,
        };
        let value = self.map.inside(&entry.1).decode_as(place, |value| seed.deserialize(value));
        value.map_err(|error| self.refused(entry, error))
    }

    fn size_hint(&self) -> Option<usize> {
        (!self.may_hide()).then_some(self.all.len())
    }
}
