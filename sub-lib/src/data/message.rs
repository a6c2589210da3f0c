//! What a refusal says.

use crate::error::Escaped;

pub(super) const QUOTE_IT: &str = "put it in quotes to make it a string";

pub(super) const JSON_WIDE_INTEGER: &str = "JSON gives an integer beyond 64 bits as a float, \
    which loses digits, unless serde_json has the feature `arbitrary_precision`";

pub(super) const RON_NAME: &str = "RON does not pass on the name of a variant; \
    write it as \"Name\" or {\"Name\": value}";

pub(super) const RON_NEWTYPE: &str = "RON gives a newtype `Name(value)` and a list `[value]` alike; \
    write the value without the newtype around it, or use another format";

pub(super) const NO_SOURCE: &str = "the source text is not kept, so a `RawValue` or a `Spanned` \
    cannot be read; take a `Value`, or the type itself";

/// serde's messages quote the data, which may be huge.
const LONGEST_MESSAGE: usize = 400;

/// Escaped, and without its middle if it is long: the end says what was expected.
pub(crate) fn shortened(message: &str) -> String {
    let mut starts = message.char_indices().map(|(at, _)| at);
    match (starts.nth(LONGEST_MESSAGE / 2), starts.nth_back(LONGEST_MESSAGE / 2)) {
        (Some(cut), Some(resume)) => {
            format!("{}…{}", Escaped(&message[..cut]), Escaped(&message[resume..]))
        }
        _ => Escaped(message).to_string(),
    }
}
