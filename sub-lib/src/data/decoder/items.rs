//! Hands out the items of a list, and adds to an error which of them it is about.

use serde::de::{DeserializeSeed, Error as _, SeqAccess, Visitor};

use super::{Decoded, Decoder, NodeRole};
use crate::data::attempt::Lesson;
use crate::data::error::{DecodeError, RefusalKind};
use crate::data::fault::surplus;
use crate::data::left_out::LeftOut;
use crate::data::node::DataNode;

struct ListItems<'a, 'tree, 'de> {
    list: Decoder<'a, 'tree, 'de>,
    items: &'tree [DataNode<'tree>],
    /// The index of the next item. It goes on counting past the end.
    next: usize,
}

impl<'tree, 'de> Decoder<'_, 'tree, 'de> {
    /// `items` are those of the node.
    pub(super) fn offer_list<V: Visitor<'de>>(
        self,
        items: &'tree [DataNode<'tree>],
        visitor: V,
    ) -> Decoded<V::Value> {
        let next = if let NodeRole::Remainder(taken) = self.role { taken } else { 0 };
        let mut access = ListItems { list: self, items, next };
        let value = visitor.visit_seq(&mut access).map_err(|error| access.refused(error))?;
        access.end().map(|()| value)
    }
}

impl ListItems<'_, '_, '_> {
    /// Refuses the items that the type has not asked for.
    fn end(&self) -> Decoded<()> {
        let (taken, found) = (self.next, self.items.len());
        if self.list.is_remainder() {
            return self.list.end_remainder(taken, found);
        }
        if taken < found {
            let expected =
                format!("{taken} element{} in sequence", if taken == 1 { "" } else { "s" });
            return Err(DecodeError::invalid_length(found, &&*expected));
        }
        Ok(())
    }

    /// A derived struct wants an item even for an `Option`, but an argument of that type may be left out.
    #[cold]
    fn refused(&self, error: DecodeError) -> DecodeError {
        let is_short =
            self.next > self.items.len() && error.own_kind() == Some(RefusalKind::TooFewItems);
        if !is_short || !self.list.is_remainder() {
            return error;
        }
        self.list.attempt.learn(Lesson::OfferNone(self.next - 1));
        DecodeError::of_kind(RefusalKind::MissingPosition(self.next - 1), error)
    }
}

impl Decoder<'_, '_, '_> {
    /// Refuses the positions that neither a parameter nor the flattened type has taken.
    pub(super) fn end_remainder(self, taken: usize, found: usize) -> Decoded<()> {
        if taken < found && !self.attempt.reading.ignores_unknown {
            return Err(DecodeError::custom(surplus(taken, found)));
        }
        Ok(())
    }
}

impl<'de> SeqAccess<'de> for ListItems<'_, '_, 'de> {
    type Error = DecodeError;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Decoded<Option<T::Value>> {
        let (index, list) = (self.next, self.list);
        self.next += 1;
        let item = match (index, self.items.get(index), list.role) {
            (0, Some(node @ DataNode::List(_)), NodeRole::DoubtfulList) => {
                Decoder { role: list.role, ..list.inside(node) }
            }
            (_, Some(node), _) => list.inside(node),
            (_, None, NodeRole::Remainder(_)) if list.attempt.knows(Lesson::OfferNone(index)) => {
                return Ok(seed.deserialize(LeftOut).ok());
            }
            (_, None, _) => return Ok(None),
        };
        item.decode_as(|item| seed.deserialize(item))
            .map(Some)
            .map_err(|error| error.in_item(index))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.items.len().saturating_sub(self.next))
    }
}
