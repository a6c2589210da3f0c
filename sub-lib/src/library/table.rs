//! The concurrent map behind a library.
//!
//! Calls read a published map, with no lock and no shared reference count. A writer withdraws it
//! and edits it in place, or edits a copy if a running call still holds it. The next reader takes
//! the lock to publish it again. The map that a call holds keeps its subs alive, and frees the
//! replaced ones when the call ends.
//!
//! Holding the published map still costs two atomic operations, and most packages need not pay that.
//! A table that starts with only `#[install]`ed functions has nothing to free. Until its first edit, a
//! call looks at one flag, and then reads a [`NameIndex`].

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, MutexGuard};

use arc_swap::ArcSwapOption;

use super::index::NameIndex;
use super::key::Key;
use super::names::{KnownName, NameChange, NameHistory};
use crate::error::Error;
use crate::sub::AnySub;
use crate::support::{ByType, Lock};

pub(crate) type Entries = HashMap<Key<'static>, Entry, foldhash::fast::RandomState>;

/// What a name in a library stands for.
#[derive(Clone)]
pub(crate) enum Entry {
    Sub(AnySub),
    Conflict(Arc<Conflict>),
}

/// Several installs claim one name.
pub(crate) struct Conflict {
    /// What looking the name up gives.
    pub(crate) error: Error,
    #[cfg_attr(
        not(feature = "invoke"),
        expect(dead_code, reason = "only `invoke` asks who they are")
    )]
    pub(super) rivals: Vec<AnySub>,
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

#[inline(always)]
fn look_up<'a>(entries: &'a Entries, name: &'a str) -> Option<&'a Entry> {
    // A map of `'static` keys is also one of shorter-lived keys.
    let entries: &HashMap<Key<'a>, _, _> = entries;
    entries.get(&name.into())
}

/// One version of a library's map, with its names in the form that an error can keep.
#[derive(Clone)]
struct Contents {
    entries: Entries,
    names: Arc<NameHistory>,
}

/// The map of one library. `published` is `None` from an edit until a reader publishes the map
/// again.
pub(super) struct Table {
    /// Each [`NameIndex`] that has been asked for. They are current while `is_as_linked`.
    indexes: ByType<8>,
    is_as_linked: AtomicBool,
    published: ArcSwapOption<Contents>,
    master: Lock<Master>,
    /// Adds the installs that were linked after a package was built, as happens if it is used before
    /// `main`. Everything but a look-up that finds its name calls this first.
    catch_up: fn(),
}

/// The newest version of the map, which writers edit under the lock.
struct Master {
    contents: Arc<Contents>,
    is_published: bool,
    /// After a copy, this many reads take the lock before the map is published again. So a copy costs
    /// constant time for each operation, however reads and writes interleave.
    locked_reads_left: usize,
}

impl Table {
    pub(super) fn new(entries: Entries, catch_up: fn()) -> Self {
        let is_static = |entry: &Entry| entry.sub().is_none_or(AnySub::is_static);
        let is_as_linked = !entries.is_empty() && entries.values().all(is_static);
        let contents = Arc::new(Contents { names: fresh_history(&entries), entries });
        let master = Master { contents, is_published: false, locked_reads_left: 0 };
        Self {
            indexes: ByType::new(),
            is_as_linked: is_as_linked.into(),
            published: ArcSwapOption::empty(),
            master: Lock::new(master),
            catch_up,
        }
    }

    /// What `pick` gives for the sub of that name, if the table is as the linker filled it. After `None`,
    /// ask [`visit`](Self::visit). The answers are kept by their type, so each `T` has only one `pick`.
    #[inline(always)]
    pub(super) fn indexed<T>(&self, name: &str, pick: fn(&AnySub) -> Option<T>) -> Option<T>
    where
        T: Copy + Send + Sync + 'static,
    {
        if !self.is_as_linked.load(Ordering::Acquire) {
            return None;
        }
        self.indexes.get_first().unwrap_or_else(|| self.find_or_make_index(pick)).get(name)
    }

    #[cold]
    fn find_or_make_index<T>(&self, pick: fn(&AnySub) -> Option<T>) -> &NameIndex<T>
    where
        T: Copy + Send + Sync + 'static,
    {
        let picked = |(key, entry): (&Key<'static>, &Entry)| {
            pick(entry.sub()?).map(|value| (key.clone(), value))
        };
        self.indexes.get_or_init(|| {
            NameIndex::new(self.inspect(|entries| entries.iter().filter_map(picked).collect()))
        })
    }

    /// Lends the entry to `visit`, which runs under no lock and may change the table.
    #[inline]
    pub(super) fn visit<R>(&self, name: &str, visit: impl FnOnce(Option<&Entry>) -> R) -> R {
        let published = self.published.load();
        let cloned;
        visit(match published.as_ref().and_then(|contents| look_up(&contents.entries, name)) {
            Some(entry) => Some(entry),
            None => {
                cloned = self.look_again(name);
                cloned.as_ref()
            }
        })
    }

    #[cold]
    fn look_again(&self, name: &str) -> Option<Entry> {
        (self.catch_up)();
        self.read(|contents| look_up(&contents.entries, name).cloned())
    }

    pub(super) fn names(&self) -> Arc<NameHistory> {
        self.read(|contents| Arc::clone(&contents.names))
    }

    #[cfg(feature = "rmcp3")]
    pub(super) fn caught_up_names(&self) -> Arc<NameHistory> {
        (self.catch_up)();
        self.names()
    }

    /// `read` may run under the lock, so it must be quick.
    fn read<R>(&self, read: impl FnOnce(&Contents) -> R) -> R {
        if let Some(contents) = &*self.published.load() {
            return read(contents);
        }
        let mut master = self.master.lock();
        if master.locked_reads_left > 0 {
            master.locked_reads_left -= 1;
        } else if !master.is_published {
            master.is_published = true;
            self.published.store(Some(Arc::clone(&master.contents)));
        }
        read(&master.contents)
    }

    /// Reads the whole map under the lock, so `inspect` must run none of the user's code.
    pub(super) fn inspect<R>(&self, inspect: impl FnOnce(&Entries) -> R) -> R {
        (self.catch_up)();
        inspect(&self.master.lock().contents.entries)
    }

    pub(super) fn writer(&self) -> Writer<'_> {
        (self.catch_up)();
        self.writer_without_catching_up()
    }

    pub(super) fn writer_without_catching_up(&self) -> Writer<'_> {
        Writer { table: self, master: self.master.lock() }
    }
}

fn fresh_history(entries: &Entries) -> Arc<NameHistory> {
    NameHistory::start(entries.iter().map(|(key, entry)| known_name(key, entry)))
}

fn known_name(key: &Key<'static>, entry: &Entry) -> KnownName {
    KnownName { text: key.text.clone(), origin: entry.sub().map(AnySub::origin) }
}

/// Holds the lock; readers see its edits all at once. Drop it before any entry that it displaced,
/// since dropping a sub runs the user's code.
pub(crate) struct Writer<'a> {
    table: &'a Table,
    master: MutexGuard<'a, Master>,
}

impl Writer<'_> {
    pub(crate) fn get<'a>(&'a self, name: &'a str) -> Option<&'a Entry> {
        look_up(&self.master.contents.entries, name)
    }

    pub(crate) fn insert(&mut self, name: Key<'static>, entry: Entry) -> Option<Entry> {
        let (contents, known) = (self.edit(), known_name(&name, &entry));
        let displaced = contents.entries.insert(name, entry);
        contents.record(NameChange::Set(known));
        displaced
    }

    pub(super) fn remove(&mut self, name: &str) -> Option<Entry> {
        self.get(name)?;
        let contents = self.edit();
        let (name, displaced) = contents.entries.remove_entry(&name.to_owned().into())?;
        contents.record(NameChange::Removed(name.text));
        Some(displaced)
    }

    fn edit(&mut self) -> &mut Contents {
        self.table.is_as_linked.store(false, Ordering::Release);
        let master = &mut *self.master;
        if std::mem::take(&mut master.is_published) {
            self.table.published.store(None);
        }
        if Arc::strong_count(&master.contents) > 1 {
            master.locked_reads_left = master.contents.entries.len();
        }
        Arc::make_mut(&mut master.contents)
    }
}

impl Contents {
    fn record(&mut self, change: NameChange) {
        self.names = if self.names.is_too_long_for(self.entries.len()) {
            fresh_history(&self.entries)
        } else {
            self.names.then(change)
        };
    }
}
