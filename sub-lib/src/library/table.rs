//! The concurrent map behind a library.
//!
//! Calls read a published map, with no lock and no shared reference count. A writer withdraws it and
//! edits it in place, or edits a copy if a running call still holds it. The map that a call holds
//! keeps its subs alive, and frees the replaced ones when the call ends.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use arc_swap::ArcSwapOption;

use super::key::Key;
use crate::{AnySub, Error};

pub(crate) type Entries = HashMap<Key<'static>, Entry, foldhash::fast::RandomState>;

#[derive(Clone)]
pub(crate) enum Entry {
    Sub(AnySub),
    /// Several installs claim the name; looking it up gives this error.
    Conflict(Error),
}

impl Entry {
    #[inline]
    pub(super) fn sub(&self) -> Option<&AnySub> {
        match self {
            Self::Sub(sub) => Some(sub),
            Self::Conflict(_) => None,
        }
    }
}

#[inline]
pub(super) fn look_up<'a>(entries: &'a Entries, name: &'a str) -> Option<&'a Entry> {
    // A map of `'static` keys is also one of shorter-lived keys.
    let entries: &HashMap<Key<'a>, _, _> = entries;
    entries.get(&name.into())
}

pub(super) struct Table {
    published: ArcSwapOption<Entries>,
    master: Mutex<Master>,
}

struct Master {
    entries: Arc<Entries>,
    is_published: bool,
    /// After a copy, this many reads take the lock before the map is published again. So a copy costs
    /// constant time for each operation, however reads and writes interleave.
    locked_reads_left: usize,
}

impl Table {
    pub(super) fn new(entries: Entries) -> Self {
        let master =
            Master { entries: Arc::new(entries), is_published: false, locked_reads_left: 0 };
        Self { published: ArcSwapOption::empty(), master: Mutex::new(master) }
    }

    /// Lends the entry to `visit`, which runs under no lock and may change the table.
    #[inline]
    pub(super) fn visit<R>(&self, name: &str, visit: impl FnOnce(Option<&Entry>) -> R) -> R {
        let published = self.published.load();
        let cloned;
        visit(match &*published {
            Some(entries) => look_up(entries, name),
            None => {
                cloned = self.clone_under_lock(name);
                cloned.as_ref()
            }
        })
    }

    #[cold]
    fn clone_under_lock(&self, name: &str) -> Option<Entry> {
        let mut master = self.lock();
        if master.locked_reads_left > 0 {
            master.locked_reads_left -= 1;
        } else if !master.is_published {
            master.is_published = true;
            self.published.store(Some(Arc::clone(&master.entries)));
        }
        look_up(&master.entries, name).cloned()
    }

    /// Reads the whole map under the lock, so `inspect` must run none of the user's code.
    pub(super) fn inspect<R>(&self, inspect: impl FnOnce(&Entries) -> R) -> R {
        inspect(&self.lock().entries)
    }

    pub(super) fn writer(&self) -> Writer<'_> {
        Writer { published: &self.published, master: self.lock() }
    }

    fn lock(&self) -> MutexGuard<'_, Master> {
        self.master.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Holds the lock; readers see its edits all at once. Drop it before any entry that it displaced,
/// since dropping a sub runs the user's code.
pub(super) struct Writer<'a> {
    published: &'a ArcSwapOption<Entries>,
    master: MutexGuard<'a, Master>,
}

impl Writer<'_> {
    pub(super) fn entries(&self) -> &Entries {
        &self.master.entries
    }

    pub(super) fn edit(&mut self) -> &mut Entries {
        let master = &mut *self.master;
        if std::mem::take(&mut master.is_published) {
            self.published.store(None);
        }
        if Arc::strong_count(&master.entries) > 1 {
            master.locked_reads_left = master.entries.len();
        }
        Arc::make_mut(&mut master.entries)
    }
}
