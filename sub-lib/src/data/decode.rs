//! Turns a tree into a value of a given type.

use serde::Deserialize;
use serde::de::Error as _;

use super::attempt::{DecodeAttempt, Lender, Reading, Revealed};
use super::decoder::Decoder;
use super::error::{DecodeError, RefusalKind};
use super::lasting::{NO_ROOM, lasting};
use super::node::DataNode;

/// What one parameter is decoded from.
#[derive(Clone, Copy)]
pub(super) struct Given<'tree> {
    pub(super) node: &'tree DataNode<'tree>,
    /// The node is that of all the arguments, and the parameter gets those that the others leave.
    pub(super) is_remainder: bool,
}

/// The `T` that the format's reader would have made of the node.
#[inline]
pub(super) fn decode<'tree, 'de, T: Deserialize<'de>>(
    given: Given<'tree>,
    reading: &Reading<'tree, '_>,
    lend: Lender<'tree, 'de>,
    revealed: &Revealed,
) -> Result<T, DecodeError> {
    let attempt = DecodeAttempt::new(reading, lend, revealed);
    let first = T::deserialize(Decoder::new(given.node, given.is_remainder, &attempt));
    first.or_else(|error| decode_again(given, attempt, error))
}

#[cold]
#[inline(never)]
fn decode_again<'tree, 'de, T: Deserialize<'de>>(
    given: Given<'tree>,
    mut attempt: DecodeAttempt<'_, 'tree, 'de>,
    mut error: DecodeError,
) -> Result<T, DecodeError> {
    loop {
        attempt.after(error)?;
        match Decoder::new(given.node, given.is_remainder, &attempt)
            .decode_as(|| None, T::deserialize)
        {
            Err(next) => error = next,
            value => return value,
        }
    }
}

/// [`decode`], for a value that outlives the tree.
pub(super) fn decode_lasting<T: Deserialize<'static>>(
    given: Given<'_>,
    reading: &Reading<'_, '_>,
    revealed: &Revealed,
) -> Result<T, DecodeError> {
    match decode(given, reading, |_| None, revealed) {
        Err(error) if error.kind() == RefusalKind::OfCopy || revealed.wants_loan.get() => {
            let node = lasting(given.node).ok_or_else(|| DecodeError::custom(NO_ROOM))?;
            let Reading { format, ignores_unknown, names, .. } = *reading;
            let reading = Reading { format, ignores_unknown, names, texts: None };
            decode(Given { node, is_remainder: given.is_remainder }, &reading, Some, revealed)
        }
        result => result,
    }
}

#[cfg(test)]
mod tests {
    use std::borrow::Cow;

    use super::{DataNode, Given, Reading, Revealed, decode};
    use crate::data::format::Format;
    use crate::data::read::{ReadLimits, TreeReader};

    #[test]
    fn strings_are_borrowed_from_the_input_and_lent_on_request() {
        let mut input = serde_json::Deserializer::from_str(r#"["plain", "line\n", "bytes"]"#);
        let tree = TreeReader::new(Format::Json, &ReadLimits::OF_CALL).read(&mut input).unwrap();
        let DataNode::List(items) = &tree else { panic!("{tree:?}") };
        assert!(matches!(
            items[..2],
            [DataNode::Text(Cow::Borrowed(_)), DataNode::Text(Cow::Owned(_))]
        ));

        let given = Given { node: &tree, is_remainder: false };
        let json = Reading { format: Format::Json, ..Reading::default() };
        let lent: (&str, &str, &[u8]) = decode(given, &json, Some, &Revealed::default()).unwrap();
        assert_eq!(lent, ("plain", "line\n", &b"bytes"[..]));
        assert!(decode::<[&str; 3]>(given, &json, |_| None, &Revealed::default()).is_err());
    }
}
