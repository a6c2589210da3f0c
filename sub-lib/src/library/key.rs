//! A name as the key of a library's table.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

/// The longest name that two words can hold.
const SHORT: usize = 16;

/// A name, with its first and last bytes held in two words.
///
/// Those words and the length are the whole of a short name: `status` is `stat`, `atus` and 6. So it
/// hashes with one multiplication, and is compared with no call of `memcmp` and no visit to its text.
#[derive(Clone, Eq)]
pub(crate) struct Key<'a> {
    ends: [u64; 2],
    pub(super) text: Cow<'a, str>,
}

impl<'a, T: Into<Cow<'a, str>>> From<T> for Key<'a> {
    #[inline(always)]
    fn from(name: T) -> Self {
        let text = name.into();
        Self { ends: ends(text.as_bytes()), text }
    }
}

#[inline(always)]
fn ends(name: &[u8]) -> [u64; 2] {
    if let (Some(first), Some(last)) = (name.first_chunk(), name.last_chunk()) {
        [u64::from_le_bytes(*first), u64::from_le_bytes(*last)]
    } else if let (Some(first), Some(last)) = (name.first_chunk(), name.last_chunk()) {
        [u32::from_le_bytes(*first).into(), u32::from_le_bytes(*last).into()]
    } else if let (Some(&first), Some(&last)) = (name.first(), name.last()) {
        [first.into(), u16::from_le_bytes([name[name.len() / 2], last]).into()]
    } else {
        [0, 0]
    }
}

impl PartialEq for Key<'_> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&*self.text, &*other.text);
        self.ends[0] == other.ends[0]
            && self.ends[1] == other.ends[1]
            && a.len() == b.len()
            && (a.len() <= SHORT || a == b)
    }
}

impl Hash for Key<'_> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        if self.text.len() <= SHORT {
            state.write_u128(u128::from(self.ends[0]) << 64 | u128::from(self.ends[1]));
        } else {
            state.write(self.text.as_bytes());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Key;

    #[test]
    fn every_byte_and_the_length_count() {
        for length in 0..40 {
            let name = "a".repeat(length);
            assert!(Key::from(&name) == Key::from(name.clone()));
            assert!(Key::from(&name) != Key::from(format!("{name}a")));
            for at in 0..length {
                let mut other = name.clone();
                other.replace_range(at..=at, "b");
                assert!(Key::from(&name) != Key::from(other), "byte {at} of {length}");
            }
        }
    }
}
