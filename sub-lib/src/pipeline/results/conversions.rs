//! What a pipe may return, and what that means for the call.
//!
//! `T` and `E` are the pipes' success and error types. `F` is the error of the whole call. That is a
//! `PipelineError<E>`, except in an item that is declared to fail with `E` itself.
//!
//! | The pipe returns | The call goes on after | Otherwise it stops with |
//! |---|---|---|
//! | `()` | anything | |
//! | `Flow<T>` | `Continue` | [`Stop::Success`], under this pipe's name |
//! | `Result<(), E>` | `Ok(())` | [`Stop::Failed`], under this pipe's name |
//! | `Result<Flow<T>, E>` | `Ok(Continue)` | either of those two |
//! | `Result<Option<_>, _>`, as a nested pipeline does | any `Ok` | what the next table says of its `Err` |
//! | [`NoCode`], as a missing pipe does | nothing | [`Stop::Failed`], which says that the pipe is missing |
//! | `!`, as a closure that only panics does | | |
//!
//! | A nested pipeline's `Err` | comes from | and stops the outer call with |
//! |---|---|---|
//! | `E` | an item | `Failed`, under the outer pipe's name |
//! | `PipelineError<E>` | a value, or an item that is declared so | `Failed`, with the outer pipe added to its path |
//! | `Thrown::Error` of either | the mode `throw` | the same as that error alone |
//! | `Thrown::Success` | the mode `throw` | [`Stop::Thrown`], under the inner pipe's name |
//!
//! Where `F` is `E` itself, a failure carries no name, and a nested pipeline must fail with `E` too.
//!
//! For example, the pipe `charge` returns `Err("declined")`. [`PipeOutput::stop`] hands that to
//! [`CallError::blame`], which makes a `PipelineError` that names `charge`. If this pipeline is itself
//! the pipe `payment` of another, [`NestedError::leave`] then adds `payment` to the error's path.

use super::error::PipelineError;
use super::flow::{Flow, Thrown};
use super::name::PipeName;
use super::stop::Stop;
use crate::sub::Never;

/// A result that a pipe may return. Each form has one impl, which fixes `T` and `E`, so a closure that
/// ends in `Ok(())` needs no annotation.
#[diagnostic::on_unimplemented(
    message = "a pipe of this pipeline cannot return `{Self}`",
    label = "this pipe returns `{Self}`",
    note = "return `()`, `Result<(), {E}>`, `Flow<{T}>` or `Result<Flow<{T}>, {E}>`",
    note = "a future is awaited only in an `async` pipeline"
)]
pub trait PipeOutput<T, E, F = PipelineError<E>> {
    /// Whether [`stop`](Self::stop) gives `Some`. Asking this first keeps the usual path, on which
    /// the call goes on, short.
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
impl<T, E, F: CallError<E>> PipeOutput<T, E, F> for Result<(), E> {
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
impl<T, E, F: CallError<E>> PipeOutput<T, E, F> for Result<Flow<T>, E> {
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

/// The result of a pipe that has a place in the order but no code. It fails the call.
pub struct NoCode;

#[diagnostic::do_not_recommend]
impl<T, E> PipeOutput<T, E> for NoCode {
    #[inline]
    fn ends(&self) -> bool {
        true
    }

    fn stop(self, pipe: &PipeName) -> Option<Stop<'_, T, PipelineError<E>>> {
        Some(Stop::Failed(PipelineError::missing(pipe, None)))
    }
}

/// The error of a whole call, made from a pipe's `E`: either that `E` itself, or a `PipelineError`
/// that names the pipe.
pub trait CallError<E> {
    fn blame(pipe: &PipeName, error: E) -> Self;
}

impl<E> CallError<E> for E {
    #[inline]
    fn blame(_: &PipeName, error: E) -> Self {
        error
    }
}

impl<E> CallError<E> for PipelineError<E> {
    #[inline]
    fn blame(pipe: &PipeName, error: E) -> Self {
        Self::failed(pipe, error)
    }
}

/// The `Err` of a nested pipeline. `leave` says how it stops the outer call, in which that pipeline
/// is the pipe `pipe`.
pub trait NestedError<T, E, F> {
    fn leave(self, pipe: &PipeName) -> Stop<'_, T, F>;
}

impl<T, E, F: CallError<E>> NestedError<T, E, F> for E {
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

impl<T, E, F: CallError<E>> NestedError<T, E, F> for Thrown<T, E> {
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
