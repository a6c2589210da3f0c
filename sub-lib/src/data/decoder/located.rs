//! Hands out the items of a list or a map, and adds to an error which of them it is about.

use serde::de::{DeserializeSeed, MapAccess, SeqAccess};

use super::Decoded;
use crate::data::error::DecodeError;
use crate::data::node::DataNode;

pub(super) struct LocatedItems<'a, S> {
    pub(super) items: &'a mut S,
    pub(super) index: usize,
}

impl<'de, S: SeqAccess<'de, Error = DecodeError>> SeqAccess<'de> for LocatedItems<'_, S> {
    type Error = DecodeError;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Decoded<Option<T::Value>> {
        let item = self.items.next_element_seed(seed).map_err(|error| error.in_item(self.index));
        self.index += 1;
        item
    }

    fn size_hint(&self) -> Option<usize> {
        self.items.size_hint()
    }
}

pub(super) struct LocatedEntries<'a, 'tree, M> {
    pub(super) entries: &'a mut M,
    /// The nodes that `entries` goes through.
    pub(super) nodes: std::slice::Iter<'tree, (DataNode<'tree>, DataNode<'tree>)>,
    pub(super) key: &'tree DataNode<'tree>,
}

impl<'de, M: MapAccess<'de, Error = DecodeError>> MapAccess<'de> for LocatedEntries<'_, '_, M> {
    type Error = DecodeError;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Decoded<Option<K::Value>> {
        self.key = self.nodes.next().map_or(self.key, |(key, _)| key);
        self.entries.next_key_seed(seed)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Decoded<V::Value> {
        self.entries.next_value_seed(seed).map_err(|error| error.in_entry(self.key))
    }

    fn size_hint(&self) -> Option<usize> {
        self.entries.size_hint()
    }
}
