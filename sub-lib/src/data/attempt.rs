//! What holds for a whole tree while it is decoded.

use std::cell::Cell;

use super::format::Format;
use super::node::DataNode;

/// Says whether a value may borrow from the tree: `Some` if it may, and `|_| None` if the value
/// must outlive the tree.
pub(crate) type Lender<'tree, 'de> = fn(&'tree DataNode<'tree>) -> Option<&'de DataNode<'de>>;

pub(super) struct DecodeAttempt<'tree, 'de> {
    pub(super) format: Format,
    pub(super) lend: Lender<'tree, 'de>,
    pub(super) is_first: bool,
    pub(super) had_choice: Cell<bool>,
}

impl DecodeAttempt<'_, '_> {
    /// Chooses between two ways to offer a node, and notes that a second attempt is worthwhile.
    pub(super) fn takes_first_choice(&self) -> bool {
        self.had_choice.set(true);
        self.is_first
    }
}
