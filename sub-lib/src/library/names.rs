//! A library's names, in a form that an error can keep.
//!
//! The error for an unknown name must be able to suggest one later, when the library may have changed
//! or be gone. Copying the names would make each miss slow, and sharing one list would make the next
//! edit copy it. So each edit adds a link to a chain whose older links never change:
//!
//! ```text
//! Removed("b") -> Set("c") -> Start(["a", "b"])      the names are `a` and `c`
//! ```
//!
//! An error holds the link that was newest at its time.

use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::Arc;

use crate::error::KnownNames;
use crate::sub::Origin;

/// One link of that chain, which stands for the names after its edit.
pub(super) struct NameHistory {
    change: NameChange,
    earlier: Option<Arc<NameHistory>>,
    /// How many links lead from here to the start.
    length: usize,
}

/// The edit that a link records, or all the names with which the chain starts.
pub(super) enum NameChange {
    Start(Vec<KnownName>),
    Set(KnownName),
    Removed(Cow<'static, str>),
}

pub(super) struct KnownName {
    pub(super) text: Cow<'static, str>,
    /// Tells what kind of sub has the name, without keeping it alive. A conflict has none.
    #[cfg_attr(not(feature = "invoke"), expect(dead_code, reason = "only `invoke` hides names"))]
    pub(super) origin: Option<&'static Origin>,
}

impl NameHistory {
    pub(super) fn start(names: impl Iterator<Item = KnownName>) -> Arc<Self> {
        Arc::new(Self { change: NameChange::Start(names.collect()), earlier: None, length: 0 })
    }

    pub(super) fn then(self: &Arc<Self>, change: NameChange) -> Arc<Self> {
        Arc::new(Self { change, earlier: Some(Arc::clone(self)), length: self.length + 1 })
    }

    /// Whether a library of `names` names should start afresh. Starting afresh copies them all, so
    /// doing it this seldom costs constant time for each edit.
    pub(super) fn is_too_long_for(&self, names: usize) -> bool {
        self.length > names / 4 + 8
    }

    /// The newest link that mentions a name decides about it.
    pub(super) fn current(&self) -> Vec<&KnownName> {
        let (mut names, mut decided) = (Vec::new(), HashSet::new());
        for link in std::iter::successors(Some(self), |link| link.earlier.as_deref()) {
            match &link.change {
                NameChange::Start(first) => {
                    names.extend(first.iter().filter(|name| !decided.contains(&name.text)));
                }
                NameChange::Set(name) => names.extend(decided.insert(&name.text).then_some(name)),
                NameChange::Removed(text) => drop(decided.insert(text)),
            }
        }
        names
    }
}

impl KnownNames for NameHistory {
    fn list(&self) -> Vec<&str> {
        self.current().into_iter().map(|name| &*name.text).collect()
    }
}

// The default would recurse once for each link, and could overflow the stack.
impl Drop for NameHistory {
    fn drop(&mut self) {
        let mut earlier = self.earlier.take();
        while let Some(mut link) = earlier.and_then(Arc::into_inner) {
            earlier = link.earlier.take();
        }
    }
}
