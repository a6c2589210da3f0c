//! Why a call failed.

use std::convert::Infallible;
use std::error::Error as StdError;
use std::{fmt, iter};

use super::PipeName;
use crate::error::{Error, ErrorKind, Ticked};

/// A pipe returned an error, or was missing when the call reached it.
///
/// It is a [`std::error::Error`] for any `E` that is `Debug` and `Display`, such as a `String`. So the
/// pipe's own error is part of the message and is given by [`error`](Self::error), not by `source()`.
///
/// ```
/// let pay = sub_lib::pipeline! { <(), (), &str> charge: |_| Err::<(), _>("card declined") };
/// let error = pay.call(&mut ()).unwrap_err();
/// assert_eq!(error.to_string(), "pipe `charge` failed: card declined");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PipelineError<E> {
    pipe: PipeName,
    /// The nested pipelines that the error has left, innermost first.
    within: Vec<PipeName>,
    cause: Cause<E>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Cause<E> {
    Failed(E),
    /// For a pipe that is looked up in a library, with the reason.
    Missing(Option<Box<str>>),
}

/// A missing pipe, found without a call.
pub(super) type Gap = PipelineError<Infallible>;

impl<E> PipelineError<E> {
    /// The name of the pipe; of nested pipelines, the innermost.
    ///
    /// ```
    /// let draft = sub_lib::pipeline! { <()> audit: _ };
    /// assert_eq!(draft.call(&mut ()).unwrap_err().pipe(), "audit");
    /// ```
    #[must_use]
    pub fn pipe(&self) -> &str {
        &self.pipe
    }

    /// The names that lead through nested pipelines to the [`pipe`](Self::pipe), which comes last.
    ///
    /// ```
    /// # use sub_lib::pipeline;
    /// let outer = pipeline! { <()> payment: pipeline! { <()> audit: _ } };
    /// assert_eq!(outer.call(&mut ()).unwrap_err().path(), ["payment", "audit"]);
    /// ```
    #[must_use]
    pub fn path(&self) -> Vec<&str> {
        self.within.iter().rev().chain(iter::once(&self.pipe)).map(|name| &**name).collect()
    }

    /// The error that the pipe returned, or `None` if the pipe was missing.
    ///
    /// ```
    /// let fetch = sub_lib::pipeline! { <(), (), u16> get: |_| Err::<(), _>(404) };
    /// assert_eq!(fetch.call(&mut ()).unwrap_err().error(), Some(&404));
    /// ```
    #[must_use]
    pub fn error(&self) -> Option<&E> {
        match &self.cause {
            Cause::Failed(error) => Some(error),
            Cause::Missing(_) => None,
        }
    }

    /// [`error`](Self::error), by value.
    ///
    /// ```
    /// let fetch = sub_lib::pipeline! { <(), (), u16> get: |_| Err::<(), _>(404) };
    /// assert_eq!(fetch.call(&mut ()).unwrap_err().into_error(), Some(404));
    /// ```
    #[must_use]
    pub fn into_error(self) -> Option<E> {
        match self.cause {
            Cause::Failed(error) => Some(error),
            Cause::Missing(_) => None,
        }
    }

    #[cold]
    pub(super) fn failed(pipe: &PipeName, error: E) -> Self {
        Self { pipe: pipe.clone(), within: Vec::new(), cause: Cause::Failed(error) }
    }

    #[cold]
    pub(super) fn missing(pipe: &PipeName, reason: Option<&Error>) -> Self {
        let reason = reason.map(|error| error.to_string().into());
        Self { pipe: pipe.clone(), within: Vec::new(), cause: Cause::Missing(reason) }
    }

    /// The error as it leaves the nested pipeline that is the pipe `outer`.
    #[cold]
    pub(super) fn within(mut self, outer: &PipeName) -> Self {
        self.within.push(outer.clone());
        self
    }
}

impl Gap {
    pub(super) fn into_check_error(self) -> Error {
        Error::new(ErrorKind::MissingPipe, self.to_string()).with_name(&self.pipe)
    }
}

impl<E: fmt::Display> fmt::Display for PipelineError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "pipe {}", Ticked(&self.pipe))?;
        self.within.iter().try_for_each(|outer| write!(f, " in {}", Ticked(outer)))?;
        match &self.cause {
            Cause::Failed(error) => write!(f, " failed: {error}"),
            Cause::Missing(None) => f.write_str(" is missing"),
            Cause::Missing(Some(reason)) => write!(f, " is missing: {reason}"),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> StdError for PipelineError<E> {}
