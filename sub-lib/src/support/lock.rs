//! Locks that ignore poison.
//!
//! No edit under one of the crate's locks can be left half done by a panic, so the data stays good.

use std::sync::{LockResult, Mutex, MutexGuard, PoisonError};

/// A `Mutex` whose `lock` cannot fail.
#[derive(Default)]
pub(crate) struct Lock<T>(Mutex<T>);

impl<T> Lock<T> {
    pub(crate) const fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    #[inline]
    pub(crate) fn lock(&self) -> MutexGuard<'_, T> {
        ignore_poison(self.0.lock())
    }
}

#[inline]
pub(crate) fn ignore_poison<Guard>(result: LockResult<Guard>) -> Guard {
    result.unwrap_or_else(PoisonError::into_inner)
}
