//! What `quote_sub!` and `inlinify!` expand to.

use crate::support::Prefer;
use crate::turn::{Gate, GateLabel, Guarded};

/// Lets calls take turns at a closure that owns `mut` captures.
pub fn in_turns<T: ?Sized>(sub: &GateLabel, closure: Box<T>) -> Gate<T> {
    Gate::new(GateLabel { guards: Guarded::State, ..sub.clone() }, closure)
}

/// The variables that a sub moved in. They wait here until all other captures have been evaluated, so
/// that a panic in one of those does not lose them.
pub struct Moved<T>(Option<T>);

const TAKEN_LAST: &str = "a generator takes its variables only when it can no longer fail";

impl<T> Moved<T> {
    pub fn new(variables: T) -> Self {
        Self(Some(variables))
    }

    pub fn peek(&self) -> &T {
        self.0.as_ref().expect(TAKEN_LAST)
    }

    pub fn take(&mut self) -> T {
        self.0.take().expect(TAKEN_LAST)
    }
}

/// Shows a moved variable to a capture's expression: `show` gives a copy if it can, and a borrow otherwise.
pub struct MovedVariable<'a, T>(&'a T);

pub fn moved_variable<T>(variable: &T) -> Prefer<MovedVariable<'_, T>> {
    Prefer(MovedVariable(variable))
}

impl<T: Copy> Prefer<MovedVariable<'_, T>> {
    pub fn show(&self) -> T {
        *self.0.0
    }
}

impl<'a, T> MovedVariable<'a, T> {
    pub fn show(&self) -> &'a T {
        self.0
    }
}

/// Passed through a function, an argument of inlined code is coerced and reborrowed as in a call.
#[inline(always)]
pub fn argument<T>(value: T) -> T {
    value
}

/// Runs inlined code. As an `FnOnce`, it may return what it borrows.
#[inline(always)]
pub fn run_once<R>(code: impl FnOnce() -> R) -> R {
    code()
}

/// The arguments of inlined async code. This is never `Copy`, so the async block that takes it
/// apart must own it, and cannot merely borrow it.
pub struct OwnedArguments<T>(pub T);

/// Stands in for the [`Twin`] of a function that has none. Inlining such a function just calls it.
pub struct NoTwin;

impl NoTwin {
    #[inline(always)]
    pub fn unbound() -> Self {
        Self
    }

    #[inline(always)]
    pub fn code<C>(self, function: C) -> C {
        function
    }
}

/// Implemented by a quoted item's *twin*: a hidden struct of the same name, with an `Option` field
/// for each capture. `inlinify!` fills the fields that its prelude rebinds.
#[diagnostic::on_unimplemented(
    message = "this function has no captures that `inlinify!` can rebind",
    label = "expected a `quote_sub!` item with typed captures",
    note = "give each capture a type and a value without `?` or `.await`, as in `[limit: u32 = 10]`"
)]
pub trait Twin {
    /// Always `Self`. If the bound fails, this type stays unknown, so rustc adds no error for each
    /// field.
    type Fields;

    fn fields() -> Self::Fields;
}

#[inline(always)]
pub fn rebind<T>(capture: &mut Option<T>, value: T) {
    *capture = Some(value);
}
