//! From what a call gave to what the client gets.

use std::any::TypeId;
use std::error::Error as _;
use std::sync::Arc;

use rmcp::ErrorData;
use rmcp::model::{CallToolResult, ContentBlock};
use serde::de::DeserializeOwned;
use serde_json::from_str;

use crate::error::{Error, ErrorKind};
use crate::invoke::{Reply, unquoted};

pub(super) fn success(reply: &Reply<'_>) -> Result<CallToolResult, ErrorData> {
    result_of(reply).map_err(|error| {
        ErrorData::internal_error(format!("the result cannot be written as JSON: {error}"), None)
    })
}

/// A reply may borrow, so safe Rust cannot take rmcp's own types out of it. They are read from its JSON.
fn result_of(reply: &Reply<'_>) -> serde_json::Result<CallToolResult> {
    let (json, returned) = (reply.to_json()?, reply.value_type());
    let is_list = holds::<Vec<ContentBlock>>(returned)
        || holds::<[ContentBlock]>(returned)
        || holds::<Vec<&ContentBlock>>(returned);
    let content = match json.as_bytes() {
        _ if holds::<CallToolResult>(returned) => return read(&json, reply),
        _ if holds::<ContentBlock>(returned) => vec![read(&json, reply)?],
        _ if is_list => read(&json, reply)?,
        _ if returned == TypeId::of::<()>() => Vec::new(),
        [b'"', ..] => vec![ContentBlock::text(unquoted(json)?)],
        [b'{', ..] => {
            let structure = read(&json, reply)?;
            let mut result = CallToolResult::success(vec![ContentBlock::text(json)]);
            result.structured_content = Some(structure);
            return Ok(result);
        }
        _ => vec![ContentBlock::text(json)],
    };
    Ok(CallToolResult::success(content))
}

fn holds<T: ?Sized + 'static>(returned: TypeId) -> bool {
    [TypeId::of::<T>(), TypeId::of::<&T>(), TypeId::of::<Box<T>>(), TypeId::of::<Arc<T>>()]
        .contains(&returned)
}

/// The text has an `f32` as it was written, but cannot be read back beyond 128 levels.
fn read<T: DeserializeOwned>(json: &str, reply: &Reply<'_>) -> serde_json::Result<T> {
    from_str(json).or_else(|_| serde_json::to_value(reply).and_then(serde_json::from_value))
}

pub(super) fn failure(error: Error) -> Result<CallToolResult, ErrorData> {
    match error.into_returned() {
        Ok(of_the_protocol) => Err(of_the_protocol),
        Err(error) if error.kind() == ErrorKind::WrongSignature => {
            Err(ErrorData::internal_error(error.to_string(), None))
        }
        Err(error) => Ok(tool_error(with_causes(&error))),
    }
}

/// The model is shown this kind of error, so it can correct its call.
pub(super) fn tool_error(text: String) -> CallToolResult {
    CallToolResult::error(vec![ContentBlock::text(text)])
}

fn with_causes(error: &Error) -> String {
    let mut text = error.returned_message().map_or_else(|| error.to_string(), str::to_owned);
    let causes = std::iter::successors(error.source(), |&cause| cause.source());
    for cause in causes.map(ToString::to_string) {
        if !quotes(&text, &cause) {
            text.extend([": ", &cause]);
        }
    }
    text
}

/// Many errors quote their cause already. A lone word in the middle of a sentence is no quotation.
fn quotes(text: &str, cause: &str) -> bool {
    let goes_on =
        |after: &str| after.starts_with(|next: char| next == ' ' || next.is_alphanumeric());
    text.match_indices(cause)
        .any(|(at, _)| cause.contains(' ') || !goes_on(&text[at + cause.len()..]))
}
