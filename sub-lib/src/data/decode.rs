//! Turns a tree into a value of a given type.
//!
//! Some nodes can be offered to a type in two ways, and serde cannot ask which of them it takes.
//! With `arbitrary_precision`, JSON's reader offers `0.12345678901234567890123` as a map that holds
//! the digits. A decimal type needs that, while an `f64` in an untagged enum refuses it. So the first
//! attempt does as the format's reader does. If it fails and there was such a choice, a second attempt
//! offers the plain form: here the float. The other choices are TOML's `5`, which its reader offers
//! as signed; a JSON string, which its reader offers as bytes to a type that asks for bytes; a form's
//! empty field, which may stand for `None`; and whether a binary format holds a type's compact form.

use std::cell::Cell;

use serde::Deserialize;
use serde::de::Error as _;

use super::attempt::{DecodeAttempt, Lender};
use super::decoder::Decoder;
use super::error::DecodeError;
use super::format::Format;
use super::lasting::{NO_ROOM, lasting};
use super::node::DataNode;

/// The `T` that the reader of `format` would have made of `node`.
#[inline]
pub(super) fn decode<'tree, 'de, T: Deserialize<'de>>(
    node: &'tree DataNode<'tree>,
    format: Format,
    lend: Lender<'tree, 'de>,
) -> Result<T, DecodeError> {
    let mut attempt = DecodeAttempt { format, lend, is_first: true, had_choice: Cell::new(false) };
    let mut first_error = None;
    loop {
        match T::deserialize(Decoder::new(node, &attempt)) {
            Err(error) if attempt.is_first && attempt.had_choice.get() => {
                attempt.is_first = false;
                // The second attempt would blame a compact form that is not at fault.
                first_error = Some(error).filter(|_| format == Format::Binary);
            }
            Err(error) => return Err(first_error.unwrap_or(error)),
            value => return value,
        }
    }
}

/// [`decode`], for a value that outlives the tree.
pub(super) fn decode_lasting<T: Deserialize<'static>>(
    node: &DataNode<'_>,
    format: Format,
) -> Result<T, DecodeError> {
    match decode(node, format, |_| None) {
        Err(error) if error.wants_loan() => {
            decode(lasting(node).ok_or_else(|| DecodeError::custom(NO_ROOM))?, format, Some)
        }
        result => result,
    }
}

#[cfg(test)]
mod tests {
    use std::borrow::Cow;

    use super::{DataNode, Format, decode};
    use crate::data::read::{ReadLimits, TreeReader};

    #[test]
    fn strings_are_borrowed_from_the_input_and_lent_on_request() {
        let mut input = serde_json::Deserializer::from_str(r#"["plain", "line\n", "bytes"]"#);
        const LIMITS: ReadLimits = ReadLimits { nesting: 0, outer_levels: 1, outer_entries: 3 };
        let tree = TreeReader::new(Format::Json, &LIMITS).read(&mut input).unwrap();
        let DataNode::List(items) = &tree else { panic!("{tree:?}") };
        assert!(matches!(
            items[..2],
            [DataNode::Text(Cow::Borrowed(_)), DataNode::Text(Cow::Owned(_))]
        ));

        let lent: (&str, &str, &[u8]) = decode(&tree, Format::Json, Some).unwrap();
        assert_eq!(lent, ("plain", "line\n", &b"bytes"[..]));
        assert!(decode::<[&str; 3]>(&tree, Format::Json, |_| None).is_err());
    }
}
