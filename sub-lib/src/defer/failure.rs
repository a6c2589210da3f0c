//! The error of a `try` generator, on its way to a caller or into an [`Error`].

use std::any::Any;
use std::fmt::{self, Debug, Display};
use std::marker::PhantomData;
use std::ops::Deref;

use crate::error::{BoxedCause, Converted, Error, ErrorKind, IntoCause, Transcribed};
use crate::turn::GateLabel;

type Cause = Option<BoxedCause>;

/// Makes what it can of the user's error type, which need not implement anything.
pub type Describe<E> = fn(E) -> Cause;

pub struct Failure(Box<dyn AnyFailure>);

trait AnyFailure: Any {
    fn describe(self: Box<Self>) -> Cause;
}

struct Typed<E>(E, Describe<E>);

impl<E: 'static> AnyFailure for Typed<E> {
    fn describe(self: Box<Self>) -> Cause {
        (self.1)(self.0)
    }
}

impl Failure {
    pub(super) fn new<E: 'static>(error: E, describe: Describe<E>) -> Self {
        Self(Box::new(Typed(error, describe)))
    }

    /// `E` is the type that the same macro call gave the generator.
    #[cold]
    pub fn into_inner<E: 'static>(self) -> E {
        let typed = (self.0 as Box<dyn Any>).downcast::<Typed<E>>();
        typed.expect("a generator fails with its function's error type").0
    }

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

impl Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Failure").finish_non_exhaustive()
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
    let message = format!("the generator of {sub} {}", crate::error::Escaped(how));
    Error::new(ErrorKind::GeneratorFailed, message).with_name(&sub.name)
}

#[diagnostic::on_unimplemented(
    message = "building this function can fail, so it must return a `Result`, not `{Self}`",
    label = "this has no room for the error",
    note = "return `Result<{Self}, YourError>`, or build it without `try` and `?`"
)]
pub trait Fallible {
    type Error;
    fn from_error(error: Self::Error) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T, E> Fallible for Result<T, E> {
    type Error = E;

    fn from_error(error: E) -> Self {
        Err(error)
    }
}

/// Each rung derefs to the next, so a call of `describe` takes the first whose bound `E` meets.
macro_rules! ladder {
    ($rung:ident $(-> $next:ident)?, [$($bound:tt)*], $describe:expr) => {
        #[derive(Debug)]
        pub struct $rung<E>(PhantomData<fn(E)>);

        impl<E: $($bound)*> $rung<E> {
            pub fn describe(&self, error: E) -> Cause {
                let describe: Describe<E> = $describe;
                describe(error)
            }
        }

        $(impl<E: 'static> Deref for $rung<E> {
            type Target = $next<E>;

            fn deref(&self) -> &$next<E> {
                &$next(PhantomData)
            }
        })?
    };
}

ladder!(AsError -> AsLocalError, [IntoCause<Converted>], |error| Some(error.into_cause()));
ladder!(AsLocalError -> AsDisplay, [IntoCause<Transcribed>], |error| Some(error.into_cause()));
ladder!(AsDisplay -> AsDebug, [Display], |error| Some(error.to_string().into()));
ladder!(AsDebug -> AsNothing, [Debug], |error| Some(format!("{error:?}").into()));
ladder!(AsNothing, [Sized], |_| None);

impl<E> AsError<E> {
    pub fn of(_: &E) -> Self {
        Self(PhantomData)
    }
}
