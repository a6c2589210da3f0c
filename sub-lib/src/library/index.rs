//! The quickest way from a name to an installed function, for a package that nobody has edited.
//!
//! A table's map holds subs of any signatures, so each hit must still check a type and follow a pointer.
//! An index holds just what one kind of caller wants. For `run!(lib, name, 1_u8 => u8)` that is a
//! `&'static dyn Fn(u8) -> u8`, for each sub that has this signature. A call then hashes the name, finds
//! the key and the code side by side, and jumps.
//!
//! The index never changes, so it needs none of a hash map's bookkeeping. An entry's position is noted in
//! the first free slot from its name's hash onwards. Seven slots in eight stay free, so the first one tried is
//! nearly always right, and the processor has no branch to guess.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

use super::key::Key;

/// In a slot, a position that no entry has.
const FREE: u32 = u32::MAX;

pub(super) struct NameIndex<T> {
    /// Positions in `entries`. The number of slots is a power of two.
    slots: Box<[u32]>,
    entries: Box<[(Key<'static>, T)]>,
    hasher: RandomState,
}

impl<T: Copy> NameIndex<T> {
    pub(super) fn new(entries: Box<[(Key<'static>, T)]>) -> Self {
        let hasher = RandomState::default();
        let mut slots: Box<[u32]> = vec![FREE; (entries.len() * 8).next_power_of_two()].into();
        for ((key, _), position) in entries.iter().zip(0..FREE) {
            let mut at = hasher.hash_one(key) as usize % slots.len();
            while slots[at] != FREE {
                at = (at + 1) % slots.len();
            }
            slots[at] = position;
        }
        Self { slots, entries, hasher }
    }

    /// Only the usual case is inline: a short name that is in its first slot.
    #[inline(always)]
    pub(super) fn get(&self, name: &str) -> Option<T> {
        let wanted = Key::from(name);
        if wanted.is_short()
            && let Some((key, value)) = self.entry(self.hasher.hash_one(&wanted))
            && *key == wanted
        {
            return Some(*value);
        }
        self.search(name)
    }

    #[cold]
    #[inline(never)]
    fn search(&self, name: &str) -> Option<T> {
        let wanted = Key::from(name);
        let hash = self.hasher.hash_one(&wanted);
        let mut entries = (0..).map_while(|step| self.entry(hash.wrapping_add(step)));
        entries.find(|(key, _)| *key == wanted).map(|(_, value)| *value)
    }

    #[inline(always)]
    fn entry(&self, slot: u64) -> Option<&(Key<'static>, T)> {
        self.entries.get(*self.slots.get(slot as usize & (self.slots.len() - 1))? as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::NameIndex;

    #[test]
    fn it_finds_its_own_names_and_no_others() {
        // The short ones among these have one hash, since only their lengths differ.
        let alike = |n: usize| "a".repeat(n + 4);
        let varied = |n: usize| format!("{}{n}", "name".repeat(n % 7));
        for name in [alike, varied] {
            for count in 0..70 {
                let index = NameIndex::new((0..count).map(|n| (name(n).into(), n)).collect());
                for n in 0..80 {
                    assert_eq!(index.get(&name(n)), (n < count).then_some(n), "among {count}");
                }
            }
        }
    }
}
