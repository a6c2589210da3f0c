//! A value that is worked out from all of a library's subs, and kept until the library is edited.

use std::any::Any;
use std::sync::Arc;

use super::names::NameHistory;
use super::table::Table;
use crate::support::Lock;

/// The last value, and the names at its time. Each edit makes a new [`NameHistory`], so that stands for
/// one state of the library. The value must hold no sub, or a removed one would not be freed.
#[derive(Default)]
pub(super) struct Digest(Lock<Option<(AnyDigest, Arc<NameHistory>)>>);

type AnyDigest = Arc<dyn Any + Send + Sync>;

impl Digest {
    /// `make` runs under no lock.
    pub(super) fn of<T: Any + Send + Sync>(
        &self,
        table: &Table,
        make: impl FnOnce() -> T,
    ) -> Arc<T> {
        // This comes before `make`, so that an edit meanwhile outdates the value.
        let now = table.caught_up_names();
        if let Some((value, then)) = &*self.0.lock()
            && Arc::ptr_eq(then, &now)
            && let Ok(value) = Arc::clone(value).downcast()
        {
            return value;
        }
        let value = Arc::new(make());
        *self.0.lock() = Some((value.clone(), now));
        value
    }
}
