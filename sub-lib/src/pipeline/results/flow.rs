//! How a pipe ends a call early, and how the caller hears of it.

use std::error::Error as StdError;
use std::fmt;

use super::name::PipeName;
use crate::error::Ticked;

/// What a pipe returns to say whether the call goes on.
///
/// ```
/// use sub_lib::{Flow, pipeline};
///
/// let sign = pipeline! { <i32, &str>
///     negative: |n| if *n < 0 { Flow::Success("minus") } else { Flow::Continue },
/// };
/// assert_eq!(sign.call(&mut -1), Ok(Some("minus")));
/// assert_eq!(sign.call(&mut 1), Ok(None));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use = "a `Flow` steers the pipeline only if the pipe returns it"]
pub enum Flow<T> {
    /// Run the next pipe.
    Continue,
    /// End the call with this value.
    Success(T),
}

/// A value that ended a call, and the pipe that gave it.
///
/// ```
/// use sub_lib::{Flow, Success, pipeline};
///
/// let answer = pipeline! { #![on_success = return] <(), u8> think: |_| Flow::Success(42) };
/// assert_eq!(answer.call(&mut ()), Ok(Some(Success { pipe: "think".into(), value: 42 })));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Success<T> {
    /// The pipe that returned [`Flow::Success`]; of nested pipelines, the innermost.
    pub pipe: PipeName,
    /// What it returned.
    pub value: T,
}

/// The `Err` of a call under `on_success = throw`, so that `?` carries a success outward as it does an error.
///
/// ```
/// use sub_lib::{Flow, Thrown, pipeline};
///
/// let cached = pipeline! { #![on_success = throw] <(), u8> look_up: |_| Flow::Success(42) };
/// let Err(Thrown::Success(success)) = cached.call(&mut ()) else { panic!("no hit") };
/// assert_eq!(success.value, 42);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Thrown<T, E> {
    /// A pipe succeeded.
    Success(Success<T>),
    /// The call failed.
    Error(E),
}

impl<T, E> From<E> for Thrown<T, E> {
    fn from(error: E) -> Self {
        Self::Error(error)
    }
}

impl<T, E: fmt::Display> fmt::Display for Thrown<T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Success(success) => write!(f, "pipe {} succeeded", Ticked(&success.pipe)),
            Self::Error(error) => error.fmt(f),
        }
    }
}

impl<T: fmt::Debug, E: fmt::Debug + fmt::Display> StdError for Thrown<T, E> {}
