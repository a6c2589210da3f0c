//! Between a service's `Result` and what the layers return.

use std::convert::Infallible;

/// What layers return around a service that gives `Result<T, E>`.
#[diagnostic::on_unimplemented(
    message = "the layers return `{Self}`, but the service gives `Result<{T}, {E}>`",
    note = "return the service's `Result`, or just its response if its error is `Infallible`"
)]
pub trait Outcome<T, E> {
    fn from_result(result: Result<T, E>) -> Self;
    fn into_result(self) -> Result<T, E>;
}

impl<T, E> Outcome<T, E> for Result<T, E> {
    #[inline]
    fn from_result(result: Self) -> Self {
        result
    }

    #[inline]
    fn into_result(self) -> Self {
        self
    }
}

impl<T> Outcome<T, Infallible> for T {
    #[inline]
    fn from_result(Ok(response): Result<T, Infallible>) -> T {
        response
    }

    #[inline]
    fn into_result(self) -> Result<T, Infallible> {
        Ok(self)
    }
}

/// Chooses the [`Outcome`].
#[diagnostic::on_unimplemented(
    message = "`into_tower` needs a service that cannot fail, but this one's error is `{E}`",
    note = "let the layers return the service's `Result`, and use `into_try_tower`"
)]
pub trait Mode<T, E> {
    type Answer: Outcome<T, E>;
}

/// The layers return the response.
#[derive(Debug)]
pub struct Plain;

/// The layers return the `Result`.
#[derive(Debug)]
pub struct Fallible;

impl<T> Mode<T, Infallible> for Plain {
    type Answer = T;
}

impl<T, E> Mode<T, E> for Fallible {
    type Answer = Result<T, E>;
}
