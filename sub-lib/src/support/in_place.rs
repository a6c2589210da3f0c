//! Boxes a future without copying it.

use std::pin::Pin;

/// `Box::pin(make())`, but it allocates first, so that the future can be written straight into the box.
///
/// `Box::pin` builds it on the stack, and then copies all of it: often kilobytes, most of them room for
/// variables that the future does not have yet.
#[inline(always)]
pub(crate) fn pin_in_place<F>(make: impl FnOnce() -> F) -> Pin<Box<F>> {
    Box::into_pin(Box::write(Box::new_uninit(), make()))
}
