//! Lets a macro's output choose between two methods by a type that only the compiler knows.
//!
//! Method look-up tries the receiver's own type first, and then what it derefs to. So with
//!
//! ```text
//! impl<T: Copy> Prefer<MovedVariable<'_, T>> { fn show(&self) -> T }
//! impl<T>              MovedVariable<'_, T>  { fn show(&self) -> &T }
//! ```
//!
//! the call `Prefer(MovedVariable(&x)).show()` copies `x` if its type allows that, and borrows it otherwise.
//! Each further `Prefer` adds a choice that is tried earlier. This works only where the type is
//! concrete, which it is in a macro's output and is not inside a generic function.

use std::ops::Deref;

/// A receiver whose own methods are tried before those of `Fallback`.
pub struct Prefer<Fallback>(pub Fallback);

impl<Fallback> Deref for Prefer<Fallback> {
    type Target = Fallback;

    #[inline(always)]
    fn deref(&self) -> &Fallback {
        &self.0
    }
}
