//! A name as the key of a library's table.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

/// The longest name that two words can hold.
const SHORT: usize = 16;

/// A name, with up to 16 of its bytes held in two words.
///
/// Those words and the length are the whole of a short name. So it hashes with one multiplication, and
/// is compared with no call of `memcmp` and no visit to its text.
#[derive(Clone, Eq)]
pub(crate) struct Key<'a> {
    words: [u64; 2],
    pub(super) text: Cow<'a, str>,
}

impl<'a, T: Into<Cow<'a, str>>> From<T> for Key<'a> {
    #[inline(always)]
    fn from(name: T) -> Self {
        let text = name.into();
        Self { words: words(text.as_bytes()), text }
    }
}

impl Key<'_> {
    #[inline(always)]
    pub(super) fn is_short(&self) -> bool {
        self.text.len() <= SHORT
    }
}

/// Four pieces of four bytes, which overlap as far as they must: `status` is `stat` and three times `atus`.
/// So names of 4 to 16 bytes all take one branch, and the processor need not guess which.
#[inline(always)]
fn words(name: &[u8]) -> [u64; 2] {
    let piece = |start: usize| {
        let bytes = name[start.min(name.len() - 4)..].first_chunk();
        bytes.map_or(0, |&bytes| u64::from(u32::from_le_bytes(bytes)))
    };
    match *name {
        [_, _, _, _, ..] => [piece(0) | piece(4) << 32, piece(8) | piece(usize::MAX) << 32],
        [first, ..] => {
            [first.into(), u16::from_le_bytes([name[name.len() / 2], name[name.len() - 1]]).into()]
        }
        [] => [0, 0],
    }
}

impl PartialEq for Key<'_> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.words[0] == other.words[0]
            && self.words[1] == other.words[1]
            && self.text.len() == other.text.len()
            && (other.is_short() || self.text == other.text)
    }
}

impl Hash for Key<'_> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        if self.is_short() {
            state.write_u128(u128::from(self.words[0]) << 64 | u128::from(self.words[1]));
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
