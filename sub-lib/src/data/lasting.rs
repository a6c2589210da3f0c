//! Arguments that last as long as the process, for a chain's parameter that insists on borrowing.
//!
//! A chain outlives its spec, and the compiler cannot tell us whether such a type keeps what it borrows.
//! Asking for `DeserializeOwned` would refuse to compile the installs of those that do.

use std::collections::BTreeMap;

use super::node::DataNode;
use crate::support::Lock;

/// The most that is kept, counted as the text and the nodes of each argument.
const MOST_BYTES: usize = 16 << 20;

pub(super) const NO_ROOM: &str =
    "its type borrows from the spec, and the 16 MiB that are kept for such arguments are used up";

/// Each argument under its text, so that a spec can be loaded again for free. Bytes and a list look alike.
type LastingNodes = BTreeMap<String, Vec<&'static DataNode<'static>>>;

/// The bytes that are used, and the arguments.
static KEPT: Lock<(usize, LastingNodes)> = Lock::new((0, BTreeMap::new()));

/// A copy of `node` that is never freed, or `None` if there is no more room.
pub(super) fn lasting(node: &DataNode<'_>) -> Option<&'static DataNode<'static>> {
    let (text, (used, nodes)) = (format!("{node:?}"), &mut *KEPT.lock());
    if let Some(kept) = nodes.get(&text).into_iter().flatten().find(|kept| **kept == node) {
        return Some(kept);
    }
    let size = text.len() + count(node) * size_of::<DataNode<'_>>();
    *used = Some(*used + size).filter(|used| *used <= MOST_BYTES)?;
    let kept = Box::leak(Box::new(node.clone().into_owned()));
    nodes.entry(text).or_default().push(kept);
    Some(kept)
}

fn count(node: &DataNode<'_>) -> usize {
    1 + match node {
        DataNode::List(items) => items.iter().map(count).sum(),
        DataNode::Map(entries) | DataNode::NamelessStruct(entries) => {
            entries.iter().map(|(key, value)| count(key) + count(value)).sum()
        }
        DataNode::Some(inner) => count(inner),
        DataNode::Tagged(tagged) => 1 + count(&tagged.1),
        _ => 0,
    }
}
