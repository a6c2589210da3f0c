//! Between a service's `Result` and what the layers return.

use std::convert::Infallible;

/// What layers return around a service that gives `Result<T, E>`.
#[diagnostic::on_unimplemented(
    message = "the layers return `{Self}`, but the service gives `Result<{T}, {E}>`",
    note = "return the service's `Result`, or just its response if its error is `Infallible`"
)]
pub trait LayersResult<T, E> {
    fn from_result(result: Result<T, E>) -> Self;
    fn into_result(self) -> Result<T, E>;
}

impl<T, E> LayersResult<T, E> for Result<T, E> {
    #[inline]
    fn from_result(result: Self) -> Self {
        result
    }

    #[inline]
    fn into_result(self) -> Self {
        self
    }
}

impl<T> LayersResult<T, Infallible> for T {
    #[inline]
    fn from_result(Ok(response): Result<T, Infallible>) -> T {
        response
    }

    #[inline]
    fn into_result(self) -> Result<T, Infallible> {
        Ok(self)
    }
}

/// Says what the layers return around a service that gives `Result<T, E>`.
#[diagnostic::on_unimplemented(
    message = "`into_tower` needs a service that cannot fail, but this one's error is `{E}`",
    note = "let the layers return the service's `Result`, and use `into_try_tower`"
)]
pub trait AnswerMode<T, E> {
    type Answer: LayersResult<T, E>;
}

/// The mode of `into_tower`: the layers return the service's response.
pub struct GivesResponse;

/// The mode of `into_try_tower`: the layers return the service's `Result`.
pub struct GivesResult;

impl<T> AnswerMode<T, Infallible> for GivesResponse {
    type Answer = T;
}

impl<T, E> AnswerMode<T, E> for GivesResult {
    type Answer = Result<T, E>;
}
