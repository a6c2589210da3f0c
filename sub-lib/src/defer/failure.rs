//! The error of a `try` generator, on its way to a caller or into an [`Error`].

use std::any::Any;
use std::fmt::{Debug, Display};
use std::marker::PhantomData;

use crate::error::{BoxedCause, Converted, Error, ErrorKind, Escaped, IntoCause, Transcribed};
use crate::support::Prefer;
use crate::turn::GateLabel;

/// The user's error as a `source()`, or `None` if its type cannot even be printed.
type Cause = Option<BoxedCause>;

/// Turns the user's error into a [`Cause`]. The macro supplies it, since only its output can see
/// which traits `E` has.
pub type Describe<E> = fn(E) -> Cause;

/// A generator's error with its type erased. A call gets the user's own error back out of it, and
/// `undefer_sub` makes an [`Error`] of it.
pub struct Failure(Box<dyn AnyFailure>);

/// A [`TypedFailure`] of any error type.
trait AnyFailure: Any {
    fn describe(self: Box<Self>) -> Cause;
}

/// The user's error, and the function that can describe it.
struct TypedFailure<E>(E, Describe<E>);

impl<E: 'static> AnyFailure for TypedFailure<E> {
    fn describe(self: Box<Self>) -> Cause {
        (self.1)(self.0)
    }
}

impl Failure {
    pub(super) fn new<E: 'static>(error: E, describe: Describe<E>) -> Self {
        Self(Box::new(TypedFailure(error, describe)))
    }

    /// The user's own error. `E` must be the error type with which the generator was made.
    #[cold]
    pub fn into_inner<E: 'static>(self) -> E {
        let typed = (self.0 as Box<dyn Any>).downcast::<TypedFailure<E>>();
        typed.expect("a generator fails with its function's error type").0
    }

    /// Stands where a generator without `try` would have to handle a failure.
    #[cold]
    pub fn impossible(self) -> ! {
        unreachable!("only a `try` generator fails")
    }

    pub(super) fn into_error(self, sub: &GateLabel) -> Error {
        match self.0.describe() {
            Some(cause) => failed(sub, &format!("failed: {cause}")).with_source(cause),
            None => failed(sub, "failed"),
        }
    }
}

pub(super) fn panicked(sub: &GateLabel, payload: &(dyn Any + Send)) -> Error {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    match text.or_else(|| payload.downcast_ref::<&str>().copied()) {
        Some(message) => failed(sub, &format!("panicked: {message}")),
        None => failed(sub, "panicked"),
    }
}

fn failed(sub: &GateLabel, how: &str) -> Error {
    let message = format!("the generator of {sub} {}", Escaped(how));
    Error::new(ErrorKind::GeneratorFailed, message).with_name(&sub.name)
}

/// The result type of a function whose generator can fail. It finds the error type even behind an
/// alias, and gives our message for a type that is no `Result`.
#[diagnostic::on_unimplemented(
    message = "building this function can fail, so it must return a `Result`, not `{Self}`",
    label = "this has no room for the error",
    note = "return `Result<{Self}, YourError>`, or build it without `try` and `?`"
)]
pub trait FallibleResult {
    type Error;
    fn from_error(error: Self::Error) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T, E> FallibleResult for Result<T, E> {
    type Error = E;

    fn from_error(error: E) -> Self {
        Err(error)
    }
}

/// Chooses the best way to keep an error of type `E`: as an error, as a copy of its messages, by
/// `Display`, by `Debug`, or not at all. The macro writes `describer(&error).describe(error)`,
/// which takes the first of the impls below whose bound `E` meets; see [`Prefer`].
pub struct Describer<E>(PhantomData<fn(E)>);

type Twice<T> = Prefer<Prefer<T>>;

pub fn describer<E>(_: &E) -> Twice<Twice<Describer<E>>> {
    Prefer(Prefer(Prefer(Prefer(Describer(PhantomData)))))
}

impl<E: IntoCause<Converted>> Twice<Twice<Describer<E>>> {
    pub fn describe(&self, error: E) -> Cause {
        Some(error.into_cause())
    }
}

impl<E: IntoCause<Transcribed>> Prefer<Twice<Describer<E>>> {
    pub fn describe(&self, error: E) -> Cause {
        Some(error.into_cause())
    }
}

impl<E: Display> Twice<Describer<E>> {
    pub fn describe(&self, error: E) -> Cause {
        Some(error.to_string().into())
    }
}

impl<E: Debug> Prefer<Describer<E>> {
    pub fn describe(&self, error: E) -> Cause {
        Some(format!("{error:?}").into())
    }
}

impl<E> Describer<E> {
    pub fn describe(&self, _: E) -> Cause {
        None
    }
}
