//! A pipe's name, which a call hands out without allocating.

use std::borrow::Borrow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use crate::error::Escaped;

/// The name in a [`Success`](crate::Success). It derefs to `str`, and cloning it allocates nothing.
///
/// ```
/// let name = sub_lib::PipeName::from("charge");
/// assert_eq!(name, "charge");
/// assert_eq!(name.len(), 6);
/// ```
#[derive(Clone)]
pub struct PipeName(NameText);

/// A name that was written in `pipeline!`, or one that was given at run time.
#[derive(Clone)]
enum NameText {
    Written(&'static str),
    Shared(Arc<str>),
}

impl PipeName {
    #[inline]
    pub(crate) fn written(name: &'static str) -> Self {
        Self(NameText::Written(name))
    }
}

impl Deref for PipeName {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match &self.0 {
            NameText::Written(name) => name,
            NameText::Shared(name) => name,
        }
    }
}

impl From<&str> for PipeName {
    fn from(name: &str) -> Self {
        Self(NameText::Shared(name.into()))
    }
}

impl AsRef<str> for PipeName {
    fn as_ref(&self) -> &str {
        self
    }
}

impl Borrow<str> for PipeName {
    fn borrow(&self) -> &str {
        self
    }
}

impl<Other: AsRef<str> + ?Sized> PartialEq<Other> for PipeName {
    fn eq(&self, other: &Other) -> bool {
        **self == *other.as_ref()
    }
}

impl Eq for PipeName {}

impl Hash for PipeName {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

impl fmt::Display for PipeName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Escaped(self).to_string())
    }
}

impl fmt::Debug for PipeName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&**self, f)
    }
}
