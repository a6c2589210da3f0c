//! A name as the key of a library's table.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

/// A name that is compared inline if it is short. Comparing a `str` calls `memcmp`, which takes a
/// fifth of the time of a call by name.
#[derive(Clone, Eq)]
pub(crate) struct Key<'a>(pub(crate) Cow<'a, str>);

impl<'a, T: Into<Cow<'a, str>>> From<T> for Key<'a> {
    #[inline]
    fn from(name: T) -> Self {
        Self(name.into())
    }
}

impl PartialEq for Key<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (self.0.as_bytes(), other.0.as_bytes());
        a.len() == b.len()
            && match a.len() {
                4..8 => same_ends::<4>(a, b),
                8..=16 => same_ends::<8>(a, b),
                _ => a == b,
            }
    }
}

/// The two ends cover a name of `N` to `2 * N` bytes.
#[inline]
fn same_ends<const N: usize>(a: &[u8], b: &[u8]) -> bool {
    a.first_chunk::<N>() == b.first_chunk() && a.last_chunk::<N>() == b.last_chunk()
}

impl Hash for Key<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write(self.0.as_bytes());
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
