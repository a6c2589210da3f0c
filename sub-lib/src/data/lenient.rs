//! What a lenient call takes a node for, after its type has refused it as it is.

use super::digits::{Digits, is_json_number};
use super::keeper::Keeper;
use super::node::{DataNode, parse_integer};
use super::read::ReadLimits;

/// A reader may miss a float by a step or two. From here on, that could reach another integer.
const LEAST_DOUBTFUL: f64 = (1_u64 << 51) as f64;

/// The integer that `30.0`, `"30"` or `"30.0"` stands for.
pub(super) fn whole_number(node: &DataNode<'_>) -> Option<DataNode<'static>> {
    match node {
        DataNode::Float(value) => (value.fract() == 0.0 && value.abs() < LEAST_DOUBTFUL)
            .then(|| DataNode::integer(*value as i128)),
        DataNode::Digits(digits) => whole_number(&DataNode::exactly(digits)?),
        DataNode::Text(text) if is_json_number(text) => parse_integer(text)
            .or_else(|| whole_number(&DataNode::Digits(Digits::new(text.to_string())))),
        _ => None,
    }
}

/// The node's text, if that starts as a list or a map does in JSON.
pub(super) fn json_text<'a>(node: &'a DataNode<'_>) -> Option<&'a str> {
    let DataNode::Text(text) = node else { return None };
    text.trim_start().starts_with(['[', '{']).then_some(text)
}

/// What `text` holds, or why it is no JSON within the limits. Each text is read once.
pub(super) fn parsed<'a>(
    text: &str,
    limits: ReadLimits,
    keeper: &'a Keeper,
) -> Result<&'a DataNode<'static>, &'a String> {
    // Two texts at one address, as YAML's aliases give, may lie at different depths.
    keeper.keep((text.as_ptr().addr(), limits.levels), || parse(text, limits)).as_ref()
}

#[cfg(feature = "json")]
fn parse(text: &str, limits: ReadLimits) -> Result<DataNode<'static>, String> {
    use super::format::Format;
    use super::read::TreeReader;

    let mut input = serde_json::Deserializer::from_str(text);
    let node = TreeReader::new(Format::Json, &limits).read(&mut input);
    // The clone leaves behind the room that the reader keeps for a call's arguments.
    let whole = node.and_then(|node| input.end().map(|()| node.clone().into_owned()));
    whole.map_err(|error| format!("the text cannot be read as JSON: {error}"))
}

#[cfg(not(feature = "json"))]
fn parse(_: &str, _: ReadLimits) -> Result<DataNode<'static>, String> {
    unreachable!("only the feature `json` makes a call lenient")
}
