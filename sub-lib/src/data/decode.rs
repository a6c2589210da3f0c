//! Turns a tree into a value of a given type.
//!
//! Some nodes can be offered to a type in two ways, and serde cannot ask which of them it takes.
//! With `arbitrary_precision`, JSON's reader offers `0.12345678901234567890123` as a map that holds
//! the digits. A decimal type needs that, while an `f64` in an untagged enum refuses it. So the first
//! attempt does as the format's reader does. If it fails and there was such a choice, a second attempt
//! offers the plain form: here the float. The other choices are TOML's `5`, which its reader offers
//! as signed, and a JSON string, which its reader offers as bytes to a type that asks for bytes.

use std::cell::Cell;

use serde::Deserialize;

use super::attempt::{DecodeAttempt, Lender};
use super::decoder::Decoder;
use super::error::DecodeError;
use super::format::Format;
use super::node::DataNode;

/// The `T` that the reader of `format` would have made of `node`.
#[inline]
pub(super) fn decode<'tree, 'de, T: Deserialize<'de>>(
    node: &'tree DataNode<'tree>,
    format: Format,
    lend: Lender<'tree, 'de>,
) -> Result<T, DecodeError> {
    let mut attempt = DecodeAttempt { format, lend, is_first: true, had_choice: Cell::new(false) };
    loop {
        match T::deserialize(Decoder::new(node, &attempt)) {
            Err(_) if attempt.is_first && attempt.had_choice.get() => attempt.is_first = false,
            result => return result,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::borrow::Cow;

    use serde::de::DeserializeSeed;

    use super::{DataNode, Format, decode};
    use crate::data::read::{NodeReader, ReadLimits};

    #[test]
    fn strings_are_borrowed_from_the_input_and_lent_on_request() {
        let mut input = serde_json::Deserializer::from_str(r#"["plain", "line\n", "bytes"]"#);
        let limits = ReadLimits { nesting: 0, outer_levels: 1, outer_entries: 3 };
        let tree = NodeReader::new(Format::Json, &limits).deserialize(&mut input).unwrap();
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
