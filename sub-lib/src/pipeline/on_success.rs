//! What a pipeline's call returns when a pipe succeeds.
//!
//! | Mode | A pipe succeeds | None does | An error |
//! |---|---|---|---|
//! | [`Value`] | `Ok(Some(value))` | `Ok(None)` | `Err(error)` |
//! | [`Return`] | `Ok(Some(Success { pipe, value }))` | `Ok(None)` | `Err(error)` |
//! | [`Throw`] | `Err(Thrown::Success(Success { pipe, value }))` | `Ok(None)` | `Err(Thrown::Error(error))` |
//!
//! ```
//! use sub_lib::{Flow, Pipeline, on_success, pipeline};
//!
//! let answer = pipeline! { <(), u8, String> think: |_| Flow::Success(42) };
//! let answer: Pipeline<(), u8, String, on_success::Return> = answer.on_success(on_success::Return);
//! assert_eq!(answer.call(&mut ()).unwrap().unwrap().pipe, "think");
//! ```

use std::convert::Infallible;

use super::results::{PipelineError, Stop, Success, Thrown};

/// What a call returns in the mode `M`.
pub(crate) type CallResult<T, E, M> =
    Result<Option<<M as Mode>::Value<T>>, <M as Mode>::Error<T, PipelineError<E>>>;

/// What a call returns in the mode `Throw`. Only in this mode does a success also end a pipeline
/// around the call.
pub(crate) type ThrowingResult<T, E> = Result<Option<Infallible>, Thrown<T, PipelineError<E>>>;

/// The call returns the value. This is the default.
///
/// ```
/// let answer = sub_lib::pipeline! { #![on_success = value] <(), u8> think: |_| sub_lib::Flow::Success(42) };
/// assert_eq!(answer.call(&mut ()), Ok(Some(42)));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Value;

/// The call returns a [`Success`], which also names the pipe.
///
/// ```
/// let answer = sub_lib::pipeline! { #![on_success = return] <(), u8> think: |_| sub_lib::Flow::Success(42) };
/// assert_eq!(answer.call(&mut ()).unwrap().unwrap().pipe, "think");
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Return;

/// The call returns the [`Success`] in its `Err`, as a [`Thrown`]. A pipeline around this one ends too.
///
/// ```
/// let answer = sub_lib::pipeline! { #![on_success = throw] <(), u8> think: |_| sub_lib::Flow::Success(42) };
/// assert!(matches!(answer.call(&mut ()), Err(sub_lib::Thrown::Success(_))));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Throw;

/// [`Value`], [`Return`] or [`Throw`]. A call returns `Result<Option<Self::Value<T>>, Self::Error<T, E>>`.
///
/// ```
/// use sub_lib::{Pipeline, on_success::Mode};
///
/// fn is_quiet<M: Mode>(pipeline: &Pipeline<u32, u8, String, M>) -> bool {
///     matches!(pipeline.call(&mut 0), Ok(None))
/// }
/// assert!(is_quiet(&Pipeline::new()));
/// ```
pub trait Mode: sealed::SealedMode + 'static {
    /// What the `Some` holds, if the pipes succeed with a `T`.
    type Value<T>;
    /// What the `Err` holds, if the call fails with an `E`.
    type Error<T, E>;

    /// Turns the reason why a call stopped into its result.
    #[doc(hidden)]
    fn conclude<T, E>(stop: Stop<'_, T, E>) -> Result<Self::Value<T>, Self::Error<T, E>>;
}

mod sealed {
    /// Keeps other crates from implementing `Mode`.
    pub trait SealedMode {}
}

impl sealed::SealedMode for Value {}
impl sealed::SealedMode for Return {}
impl sealed::SealedMode for Throw {}

impl Mode for Value {
    type Value<T> = T;
    type Error<T, E> = E;

    #[inline]
    fn conclude<T, E>(stop: Stop<'_, T, E>) -> Result<T, E> {
        match stop {
            Stop::Success(_, value) => Ok(value),
            Stop::Thrown(success) => Ok(success.value),
            Stop::Failed(error) => Err(error),
        }
    }
}

impl Mode for Return {
    type Value<T> = Success<T>;
    type Error<T, E> = E;

    #[inline]
    fn conclude<T, E>(stop: Stop<'_, T, E>) -> Result<Success<T>, E> {
        match stop.into_thrown() {
            Thrown::Success(success) => Ok(success),
            Thrown::Error(error) => Err(error),
        }
    }
}

impl Mode for Throw {
    type Value<T> = Infallible;
    type Error<T, E> = Thrown<T, E>;

    #[inline]
    fn conclude<T, E>(stop: Stop<'_, T, E>) -> Result<Infallible, Thrown<T, E>> {
        Err(stop.into_thrown())
    }
}
