//! What `chain!` expands to, and what `#[install]` and `sub!` use to make a sub a stage.

pub use super::adapter::{Adapter, Blank, Guess, NoStage, StageProbe};
pub use super::lending::{
    AsCallee, BehindMut, NotBehindMut, ReferenceAlready, SameType, TakenAsItIs, TakenByReference,
    meet, never,
};
pub use super::passing::{Optional, Tied};
pub use super::results::{Keeps, Replaces};
pub use super::spec::gatherers::{ShapeOf, UnlistedShape};
pub use super::spec::notes::{Obstacle, ParameterNote, StoredDefault};
pub use super::spec::probes::{BoundsOf, LacksBound, LentDefault, first_obstacle};
pub use crate::sub::passing::{Exclusive, Owned, Shared};
use crate::trace::{self, Instrumented, SpanKind};

/// The future of a stage, in its span.
#[inline(always)]
pub fn traced<F: Future>(name: &str, stage: impl IntoFuture<IntoFuture = F>) -> Instrumented<F> {
    trace::instrument(SpanKind::Stage, name, stage.into_future())
}

/// Calls a closure in a way that lets the compiler infer its parameter.
#[inline(always)]
pub fn apply<T, R>(value: T, stage: impl FnOnce(T) -> R) -> R {
    stage(value)
}

/// Holds for an `Option` only. It exists for its message, which a user sees if `on_undef` meets
/// another type.
#[diagnostic::on_unimplemented(
    message = "`on_undef` needs an `Option`, but this stage gets `{Self}`",
    label = "this stage is under `on_undef = skip` or `blank`",
    note = "write `#[on_undef = proceed]` on this stage, or put the stage `Some` before it"
)]
pub trait Undefinable<T>: Into<Option<T>> {}

#[diagnostic::do_not_recommend]
impl<T> Undefinable<T> for Option<T> {}

#[inline(always)]
pub fn as_option<T>(value: impl Undefinable<T>) -> Option<T> {
    value.into()
}

/// `Default`, with a message that speaks of `on_undef = blank`.
#[diagnostic::on_unimplemented(
    message = "`on_undef = blank` needs a default value, and `{Self}` has none",
    label = "this stage is under `on_undef = blank`",
    note = "implement `Default` for `{Self}`, or write `on_undef = skip`"
)]
pub trait Blankable: Default {}

#[diagnostic::do_not_recommend]
impl<T: Default> Blankable for T {}

#[inline(always)]
pub fn or_blank<T: Blankable>(value: Option<T>) -> T {
    value.unwrap_or_default()
}

/// Makes an `Option` of a stage's result under `skip` or `blank`. The macro writes
/// `Returned(result).settle()`. For an `Option` that finds the inherent method, and for any other
/// type that of [`WrapInSome`].
pub struct Returned<R>(pub R);

impl<T> Returned<Option<T>> {
    #[inline(always)]
    pub fn settle(self) -> Option<T> {
        self.0
    }
}

/// The fallback of [`Returned`], for a result that is not yet an `Option`.
pub trait WrapInSome<T> {
    fn settle(self) -> Option<T>;
}

impl<T> WrapInSome<T> for Returned<T> {
    #[inline(always)]
    fn settle(self) -> Option<T> {
        Some(self.0)
    }
}

/// Holds a closure that [`stash`] gave a signature.
#[derive(Default)]
pub struct ClosureSlot<F>(Option<F>);

impl<F> ClosureSlot<F> {
    #[inline(always)]
    pub fn new() -> Self {
        Self(None)
    }

    #[inline(always)]
    pub fn into_closure(self) -> F {
        self.0.expect("`chain!` fills the slot first")
    }
}

/// Gives a closure its signature, and yet lets it keep its own type.
///
/// The macro coerces the returned reference to a `&dyn Fn` of the signature, from which the
/// compiler infers the closure's types. It then takes the closure itself back out of the slot. A
/// local function with an `Fn` bound would do the same, but could not name the caller's generics.
///
/// The slot is an `impl Into`, because otherwise the compiler would expect a slot of the `dyn` type
/// too.
#[inline(always)]
pub fn stash<'a, F>(slot: impl Into<&'a mut ClosureSlot<F>>, closure: F) -> &'a F {
    slot.into().0.insert(closure)
}
