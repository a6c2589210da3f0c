//! The item forms, which the linker collects: all of them, and the one behind an installed function.

use std::collections::HashMap;
use std::ptr;
use std::sync::{Arc, LazyLock, Weak};

use super::record::{Record, Written, live_records};
use crate::sub::{Origin, split_name};
use crate::support::Lock;

/// An item form, as the linker collects it.
pub struct Listed {
    pub(super) written: &'static Written,
    pub(super) record: &'static LazyLock<Arc<Record>>,
}

inventory::collect!(Listed);

/// Tells an item from the others in its crate. It is attached to the item's origin, and to that of
/// each `#[install]` on the item.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Serial(pub &'static str);

/// The deferred subs that exist now, in an order that does not depend on the linker.
pub(super) fn snapshot() -> Vec<Weak<Record>> {
    let mut items: Vec<_> = inventory::iter::<Listed>.into_iter().collect();
    items.sort_unstable_by_key(|item| {
        let origin = &item.written.origin;
        (origin.name, origin.location, origin.attached::<Serial>())
    });
    for item in items {
        LazyLock::force(item.record);
    }
    live_records()
}

/// The item behind an installed function, if it is one.
pub(super) fn item_at(origin: &'static Origin) -> Option<Arc<Record>> {
    static INDEX: LazyLock<Lock<ItemIndex>> = LazyLock::new(Lock::default);
    let identity = ItemIdentity::of(origin)?;
    let item = {
        let mut index = INDEX.lock();
        index.update(inventory::iter::<Listed>.into_iter());
        *index.items.get(&identity)?
    };
    Some(Arc::clone(item.record))
}

/// Tells an item from all others in the program. Each crate counts its serials from zero, so the
/// module is needed to tell crates apart, and the file to tell apart two versions of one.
#[derive(PartialEq, Eq, Hash)]
struct ItemIdentity {
    module: &'static str,
    file: &'static str,
    serial: &'static Serial,
}

impl ItemIdentity {
    fn of(origin: &'static Origin) -> Option<Self> {
        let serial = origin.attached()?;
        Some(Self { module: split_name(origin.name).0, file: origin.location.file(), serial })
    }
}

/// Finds an item by its identity, without a walk through the linked list.
#[derive(Default)]
struct ItemIndex {
    /// The head of the linked list when it was last read.
    head: Option<&'static Listed>,
    items: HashMap<ItemIdentity, &'static Listed>,
}

impl ItemIndex {
    /// Before `main`, items are still being linked. The list grows at its head, so those that stand
    /// before the last known head are new.
    fn update(&mut self, linked: impl Iterator<Item = &'static Listed>) {
        let mut linked = linked.peekable();
        let known = std::mem::replace(&mut self.head, linked.peek().copied());
        let new = linked.take_while(|&item| !known.is_some_and(|known| ptr::eq(known, item)));
        self.items
            .extend(new.filter_map(|item| Some((ItemIdentity::of(&item.written.origin)?, item))));
    }
}

#[cfg(test)]
mod tests {
    use super::{ItemIndex, Listed};

    crate::defer_sub! { fn one() -> u8 = { || 1 }; }
    crate::defer_sub! { fn two() -> u8 = { || 2 }; }

    #[test]
    fn the_index_takes_in_items_that_are_linked_after_its_first_use() {
        let linked = || inventory::iter::<Listed>.into_iter();
        let (mut index, all) = (ItemIndex::default(), linked().count());
        for still_to_link in [all, all - 1, all - 1, 0] {
            index.update(linked().skip(still_to_link));
            assert_eq!(index.items.len(), all - still_to_link);
        }
        assert_eq!((one(), two()), (1, 2));
    }
}
