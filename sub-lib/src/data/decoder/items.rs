//! Hands out the items of a list, and adds to an error which of them it is about.

use std::any::type_name;

use serde::de::{DeserializeSeed, Error as _, SeqAccess, Visitor};

use super::{Decoded, Decoder, NodeRole};
use crate::data::attempt::Lesson;
use crate::data::error::{DecodeError, RefusalKind};
use crate::data::fault::surplus;
use crate::data::left_out::LeftOut;
use crate::data::node::DataNode;

/// How many items a type has asked for. A struct's count includes its aliases.
#[derive(Clone, Copy)]
pub(super) enum Wanted {
    Any,
    Items(usize),
    Fields(usize),
}

struct ListItems<'a, 'tree, 'de> {
    list: Decoder<'a, 'tree, 'de>,
    wanted: Wanted,
    type_name: &'static str,
    items: &'tree [DataNode<'tree>],
    /// The index of the next item. It goes on counting past the end.
    next: usize,
}

impl<'tree, 'de> Decoder<'_, 'tree, 'de> {
    /// `items` are those of the node.
    pub(super) fn offer_list<V: Visitor<'de>>(
        self,
        items: &'tree [DataNode<'tree>],
        wanted: Wanted,
        visitor: V,
    ) -> Decoded<V::Value> {
        let (type_name, next) = (type_name::<V::Value>(), self.first_item());
        let mut access = ListItems { list: self, wanted, type_name, items, next };
        let value = visitor.visit_seq(&mut access).map_err(|error| access.refused(error))?;
        access.end().map(|()| value)
    }
}

impl ListItems<'_, '_, '_> {
    /// Which of the type's own fields or places the item at `index` fills, if it has a fixed number.
    fn field_at(&self, index: usize) -> Option<usize> {
        let (Wanted::Items(count) | Wanted::Fields(count)) = self.wanted else { return None };
        index.checked_sub(self.list.first_item()).filter(|&field| field < count)
    }

    /// What a lenient attempt learns if the item at `index` is refused.
    fn null_lesson(&self, index: usize) -> Option<Lesson> {
        let may_be_left_out = self.list.attempt.is_lenient
            && self.list.is_remainder()
            && matches!(
                (self.wanted, self.items.get(index)),
                (Wanted::Fields(_), Some(DataNode::Null))
            );
        may_be_left_out.then_some(Lesson::OmitNullAt(index))
    }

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
            self.list.is_remainder() && error.own_kind() == Some(RefusalKind::TooFewItems);
        let Some(last) = self.next.checked_sub(1).filter(|_| is_short) else { return error };
        let is_left_out = last >= self.items.len() || self.null_lesson(last).is_some();
        if !is_left_out || self.field_at(last).is_none() {
            return error;
        }
        self.list.attempt.learn(Lesson::OfferNone(last));
        DecodeError::of_kind(RefusalKind::MissingPosition(last), error)
    }
}

impl Decoder<'_, '_, '_> {
    pub(super) fn first_item(self) -> usize {
        if let NodeRole::Remainder(taken) = self.role { taken } else { 0 }
    }

    /// Whether this is the remainder of a list of arguments, all of which the other parameters have taken.
    pub(super) fn has_no_position_left(self) -> bool {
        matches!((self.role, self.node), (NodeRole::Remainder(taken), DataNode::List(items)) if items.len() <= taken)
    }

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
        let null_lesson = self.null_lesson(index);
        if null_lesson.is_some_and(|lesson| list.attempt.knows(lesson)) {
            return Ok(None);
        }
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
        let place = || Some((self.type_name, self.field_at(index)?));
        item.decode_as(place, |item| seed.deserialize(item)).map(Some).map_err(|error| {
            null_lesson.into_iter().for_each(|lesson| list.attempt.learn(lesson));
            error.in_item(index)
        })
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.items.len().saturating_sub(self.next))
    }
}
