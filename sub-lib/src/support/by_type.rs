//! A set of values, one of each type, that only grows and is read with no lock.

use std::any::{Any, TypeId};
use std::hash::BuildHasher;
use std::sync::OnceLock;

/// A tree in which each node has `WAYS` slots. A type's hash spells its path: a value stays in the first
/// free slot along that path, so a look-up passes few others. With one way it is a plain list.
pub(crate) struct ByType<const WAYS: usize>([TypeSlot<WAYS>; WAYS]);

struct TypeSlot<const WAYS: usize> {
    value: OnceLock<Box<dyn Any + Send + Sync>>,
    /// For the other types whose paths lead through this slot.
    further: OnceLock<Box<ByType<WAYS>>>,
}

impl<const WAYS: usize> ByType<WAYS> {
    pub(crate) const fn new() -> Self {
        Self([const { TypeSlot { value: OnceLock::new(), further: OnceLock::new() } }; WAYS])
    }

    /// The value, if it is in the first slot of its path. After `None`, ask [`get_or_init`](Self::get_or_init).
    #[inline(always)]
    pub(crate) fn get_first<T: Any>(&self) -> Option<&T> {
        self.0[path_of::<T>() % WAYS].value.get()?.downcast_ref()
    }

    /// Other threads may wait while `make` runs, so it must run none of the user's code.
    pub(crate) fn get_or_init<T: Any + Send + Sync>(&self, make: impl FnOnce() -> T) -> &T {
        let (mut node, mut path, mut make) = (self, path_of::<T>(), Some(make));
        loop {
            let slot = &node.0[path % WAYS];
            let make = || Box::new(make.take().expect("the search ends at a new value")()) as _;
            if let Some(value) = slot.value.get_or_init(make).downcast_ref() {
                return value;
            }
            (node, path) = (slot.further.get_or_init(|| Box::new(Self::new())), path / WAYS);
        }
    }
}

/// An optimised build works this out while it compiles.
#[inline(always)]
fn path_of<T: Any>() -> usize {
    foldhash::fast::FixedState::default().hash_one(TypeId::of::<T>()) as usize
}

#[cfg(test)]
mod tests {
    use super::ByType;

    fn keeps_each_type_apart<const WAYS: usize>() {
        let values = ByType::<WAYS>::new();
        macro_rules! with_lengths {
            ($($length:literal)*) => {
                $(assert_eq!(values.get_first::<[u8; $length]>(), None);
                values.get_or_init(|| [$length as u8; $length]);)*
                $(assert_eq!(values.get_or_init(|| [0_u8; $length]), &[$length; $length]);)*
            };
        }
        with_lengths!(1 2 3 4 5 6 7 8 9 10 11 12);
        assert_eq!(values.get_first(), Some(&[1_u8]));
    }

    #[test]
    fn each_type_keeps_its_first_value() {
        keeps_each_type_apart::<1>();
        keeps_each_type_apart::<2>();
        keeps_each_type_apart::<8>();
    }
}
