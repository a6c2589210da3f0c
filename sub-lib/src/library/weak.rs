//! A handle that does not keep its library alive.

use std::sync::{Arc, Weak};

use super::library::{Lib, LibState};
use crate::error::{Error, ErrorKind, Ticked};

/// A handle for subs that call their own library. One that held a [`Lib`] would keep it alive for ever.
///
/// ```
/// use sub_lib::{Lib, run, sub};
///
/// let lib = Lib::new().with("one", sub!(|| 1))?;
/// let weak = lib.weak();
/// lib.install("two", sub!(|| {
///     let lib = weak.upgrade().expect("called through the library");
///     run!(lib, "one" => i32).unwrap_or(0) * 2
/// }))?;
/// assert_eq!(run!(lib, "two" => i32)?, 2);
/// # Ok::<(), sub_lib::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WeakLib(pub(super) Weak<LibState>);

impl Lib {
    /// A handle that does not keep this library alive.
    ///
    /// ```
    /// let weak = sub_lib::Lib::new().weak();
    /// assert!(weak.upgrade().is_none());
    /// ```
    #[must_use]
    pub fn weak(&self) -> WeakLib {
        WeakLib(Arc::downgrade(&self.0))
    }
}

impl WeakLib {
    /// The library, if it still exists.
    ///
    /// ```
    /// let lib = sub_lib::Lib::new();
    /// assert!(lib.weak().upgrade().is_some());
    /// ```
    #[must_use]
    pub fn upgrade(&self) -> Option<Lib> {
        self.0.upgrade().map(Lib)
    }

    /// The library in which to look up `name`, or the error that says it is gone.
    pub(crate) fn upgrade_for(&self, name: &str) -> Result<Lib, Error> {
        self.upgrade().ok_or_else(|| {
            let message = format!("cannot look up {}: its library was dropped", Ticked(name));
            Error::new(ErrorKind::LibraryDropped, message).with_name(name)
        })
    }
}
