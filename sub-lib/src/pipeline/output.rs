//! What a pipe may return, and what that means for the call.
//!
//! `T` and `E` are the pipes' success and error types. `F` is the error of the whole call: a
//! `PipelineError<E>`, or in the item form also `E` itself.

use std::convert::Infallible;

use super::on_success::Mode;
use super::{Flow, PipeName, PipelineError, Success, Thrown};
use crate::Error;
use crate::sub::glue::Never;

/// What a call returns in the mode `M`.
pub(super) type Outcome<T, E, M> =
    Result<Option<<M as Mode>::Value<T>>, <M as Mode>::Error<T, PipelineError<E>>>;

/// What a call returns in the mode `Throw`, which loses nothing.
pub(super) type Throwing<T, E> = Result<Option<Infallible>, Thrown<T, PipelineError<E>>>;

/// Why a call ends before its last pipe is through.
#[derive(Debug)]
pub enum Stop<'a, T, F> {
    /// The name is borrowed, so that the default mode touches no reference count.
    Success(&'a PipeName, T),
    Thrown(Success<T>),
    Failed(F),
}

impl<T, F> Stop<'_, T, F> {
    #[inline]
    pub(super) fn into_thrown(self) -> Thrown<T, F> {
        match self {
            Self::Success(pipe, value) => Thrown::Success(Success { pipe: pipe.clone(), value }),
            Self::Thrown(success) => Thrown::Success(success),
            Self::Failed(error) => Thrown::Error(error),
        }
    }
}

impl<T, F> From<Thrown<T, F>> for Stop<'_, T, F> {
    #[inline]
    fn from(thrown: Thrown<T, F>) -> Self {
        match thrown {
            Thrown::Success(success) => Self::Thrown(success),
            Thrown::Error(error) => Self::Failed(error),
        }
    }
}

/// Each shape has one impl that fixes `T` and `E`, so a closure that ends in `Ok(())` needs no annotation.
#[diagnostic::on_unimplemented(
    message = "a pipe of this pipeline cannot return `{Self}`",
    label = "this pipe returns `{Self}`",
    note = "return `()`, `Result<(), {E}>`, `Flow<{T}>` or `Result<Flow<{T}>, {E}>`",
    note = "a future is awaited only in an `async` pipeline"
)]
pub trait PipeOutput<T, E, F = PipelineError<E>> {
    /// Whether [`stop`](Self::stop) gives `Some`. It keeps the path of a call that goes on short.
    fn ends(&self) -> bool;

    fn stop(self, pipe: &PipeName) -> Option<Stop<'_, T, F>>;
}

#[diagnostic::do_not_recommend]
impl<T, E, F> PipeOutput<T, E, F> for () {
    #[inline]
    fn ends(&self) -> bool {
        false
    }

    #[inline]
    fn stop(self, _: &PipeName) -> Option<Stop<'_, T, F>> {
        None
    }
}

/// For a closure that only panics, such as `|_| todo!()`.
#[diagnostic::do_not_recommend]
impl<T, E, F> PipeOutput<T, E, F> for Never {
    #[inline]
    fn ends(&self) -> bool {
        *self
    }

    fn stop(self, _: &PipeName) -> Option<Stop<'_, T, F>> {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T, E, F> PipeOutput<T, E, F> for Flow<T> {
    #[inline]
    fn ends(&self) -> bool {
        matches!(self, Flow::Success(_))
    }

    #[inline]
    fn stop(self, pipe: &PipeName) -> Option<Stop<'_, T, F>> {
        match self {
            Flow::Continue => None,
            Flow::Success(value) => Some(Stop::Success(pipe, value)),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<T, E, F: Fault<E>> PipeOutput<T, E, F> for Result<(), E> {
    #[inline]
    fn ends(&self) -> bool {
        self.is_err()
    }

    #[inline]
    fn stop(self, pipe: &PipeName) -> Option<Stop<'_, T, F>> {
        self.err().map(|error| Stop::Failed(F::blame(pipe, error)))
    }
}

#[diagnostic::do_not_recommend]
impl<T, E, F: Fault<E>> PipeOutput<T, E, F> for Result<Flow<T>, E> {
    #[inline]
    fn ends(&self) -> bool {
        !matches!(self, Ok(Flow::Continue))
    }

    #[inline]
    fn stop(self, pipe: &PipeName) -> Option<Stop<'_, T, F>> {
        match self {
            Ok(flow) => PipeOutput::<T, E, F>::stop(flow, pipe),
            Err(error) => Some(Stop::Failed(F::blame(pipe, error))),
        }
    }
}

/// What a nested pipeline returns. Its success ends only itself, unless it is thrown.
#[diagnostic::do_not_recommend]
impl<T, E, F, Value, Inner: NestedError<T, E, F>> PipeOutput<T, E, F>
    for Result<Option<Value>, Inner>
{
    #[inline]
    fn ends(&self) -> bool {
        self.is_err()
    }

    #[inline]
    fn stop(self, pipe: &PipeName) -> Option<Stop<'_, T, F>> {
        self.err().map(|error| error.leave(pipe))
    }
}

/// What stands in for a pipe without code returns: why a library could not supply it, if one was asked.
#[derive(Debug)]
pub struct Absent(pub(super) Option<Error>);

#[diagnostic::do_not_recommend]
impl<T, E> PipeOutput<T, E> for Absent {
    #[inline]
    fn ends(&self) -> bool {
        true
    }

    fn stop(self, pipe: &PipeName) -> Option<Stop<'_, T, PipelineError<E>>> {
        Some(Stop::Failed(PipelineError::missing(pipe, self.0.as_ref())))
    }
}

/// The error of a call whose pipes fail with `E`.
pub trait Fault<E> {
    fn blame(pipe: &PipeName, error: E) -> Self;
}

impl<E> Fault<E> for E {
    #[inline]
    fn blame(_: &PipeName, error: E) -> Self {
        error
    }
}

impl<E> Fault<E> for PipelineError<E> {
    #[inline]
    fn blame(pipe: &PipeName, error: E) -> Self {
        Self::failed(pipe, error)
    }
}

/// The `Err` of a nested pipeline: of either form, throwing or not.
pub trait NestedError<T, E, F> {
    fn leave(self, pipe: &PipeName) -> Stop<'_, T, F>;
}

impl<T, E, F: Fault<E>> NestedError<T, E, F> for E {
    #[inline]
    fn leave(self, pipe: &PipeName) -> Stop<'_, T, F> {
        Stop::Failed(F::blame(pipe, self))
    }
}

impl<T, E> NestedError<T, E, Self> for PipelineError<E> {
    #[inline]
    fn leave(self, pipe: &PipeName) -> Stop<'_, T, Self> {
        Stop::Failed(self.within(pipe))
    }
}

impl<T, E, F: Fault<E>> NestedError<T, E, F> for Thrown<T, E> {
    #[inline]
    fn leave(self, pipe: &PipeName) -> Stop<'_, T, F> {
        self.leave_with(|error| F::blame(pipe, error))
    }
}

impl<T, E> NestedError<T, E, PipelineError<E>> for Thrown<T, PipelineError<E>> {
    #[inline]
    fn leave(self, pipe: &PipeName) -> Stop<'_, T, PipelineError<E>> {
        self.leave_with(|error| error.within(pipe))
    }
}

impl<T, E> Thrown<T, E> {
    #[inline]
    fn leave_with<F>(self, wrap: impl FnOnce(E) -> F) -> Stop<'static, T, F> {
        match self {
            Self::Success(success) => Stop::Thrown(success),
            Self::Error(error) => Stop::Failed(wrap(error)),
        }
    }
}
