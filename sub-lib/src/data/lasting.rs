//! Arguments that last as long as the process, for a chain's parameter that insists on borrowing.
//!
//! A chain outlives its spec, and the compiler cannot tell us whether such a type keeps what it borrows.
//! Asking for `DeserializeOwned` would refuse to compile the installs of those that do.

use std::collections::BTreeMap;

use super::node::DataNode;
use crate::support::Lock;

/// The most that is kept, counted as the arguments are written.
const MOST_BYTES: usize = 16 << 20;

pub(super) const NO_ROOM: &str =
    "its type borrows from the spec, and the 16 MiB that are kept for such arguments are used up";

/// The bytes that are used, and each argument by its text, so that a spec can be loaded again for free.
static KEPT: Lock<(usize, BTreeMap<String, &'static DataNode<'static>>)> =
    Lock::new((0, BTreeMap::new()));

/// A copy of `node` that is never freed, or `None` if there is no more room.
pub(super) fn lasting(node: &DataNode<'_>) -> Option<&'static DataNode<'static>> {
    let (text, (used, nodes)) = (format!("{node:?}"), &mut *KEPT.lock());
    if let Some(kept) = nodes.get(&text) {
        return Some(kept);
    }
    *used =
        Some(*used + text.len() + size_of::<DataNode<'_>>()).filter(|used| *used <= MOST_BYTES)?;
    Some(nodes.entry(text).or_insert(Box::leak(Box::new(node.clone().into_owned()))))
}
