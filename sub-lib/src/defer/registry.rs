//! Finds deferred subs: all that are alive, and the item behind an installed function.

use std::collections::{BTreeMap, HashMap};
use std::panic::Location;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError, Weak};

use super::record::{Record, Written};
use crate::sub::Origin;

/// An item form, as the linker collects it.
pub struct Listed {
    pub(super) written: &'static Written,
    pub(super) record: &'static LazyLock<Arc<Record>>,
}

inventory::collect!(Listed);

/// A record's place in the list, which it gives up when it is dropped.
#[derive(Debug)]
pub(super) struct Ticket(u64);

impl Ticket {
    pub(super) fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }

    pub(super) fn number(&self) -> u64 {
        self.0
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        records().remove(&self.0);
    }
}

fn records() -> MutexGuard<'static, BTreeMap<u64, Weak<Record>>> {
    static RECORDS: Mutex<BTreeMap<u64, Weak<Record>>> = Mutex::new(BTreeMap::new());
    RECORDS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn enter(record: &Arc<Record>) {
    records().insert(record.ticket.number(), Arc::downgrade(record));
}

/// The deferred subs that exist now, in an order that does not depend on the linker.
pub(super) fn snapshot() -> Vec<Weak<Record>> {
    let mut items: Vec<_> = inventory::iter::<Listed>.into_iter().collect();
    items.sort_by_key(|item| identity(&item.written.origin));
    for item in items {
        LazyLock::force(item.record);
    }
    records().values().cloned().collect()
}

/// `#[install]` sees an ordinary function, but writes the same name and location as the item form does.
pub(super) fn item_at(origin: &'static Origin) -> Option<Arc<Record>> {
    static ITEMS: LazyLock<HashMap<Identity, &Listed>> = LazyLock::new(|| {
        let items = inventory::iter::<Listed>.into_iter();
        items.map(|item| (identity(&item.written.origin), item)).collect()
    });
    ITEMS.get(&identity(origin)).map(|item| Arc::clone(item.record))
}

type Identity = (&'static str, Location<'static>);

fn identity(origin: &Origin) -> Identity {
    (origin.name, *origin.location)
}
