//! Values that live as long as a call's arguments, and so can be lent as those are.

use std::any::Any;
use std::hash::BuildHasher;
use std::sync::OnceLock;

/// It only grows, and is read with no lock. It is a tree in which a key's hash spells its path.
#[derive(Default)]
pub(crate) struct Keeper(OnceLock<Box<KeptValue>>);

struct KeptValue {
    key: (usize, usize),
    value: Box<dyn Any + Send + Sync>,
    further: [Keeper; 2],
}

impl Keeper {
    /// The `T` under that key. The first call makes it.
    pub(crate) fn keep<T: Any + Send + Sync>(
        &self,
        key: (usize, usize),
        make: impl FnOnce() -> T,
    ) -> &T {
        let (mut place, mut make) = (self, Some(make));
        let mut path = foldhash::fast::FixedState::default().hash_one(key);
        loop {
            let kept = place.0.get_or_init(|| {
                let value = Box::new(make.take().expect("the search ends at a new value")());
                Box::new(KeptValue { key, value, further: Default::default() })
            });
            match kept.value.downcast_ref() {
                Some(value) if kept.key == key => return value,
                _ => (place, path) = (&kept.further[usize::from(path & 1 == 1)], path >> 1),
            }
        }
    }
}
