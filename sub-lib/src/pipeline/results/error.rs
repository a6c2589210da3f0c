//! Why a call failed.

use std::convert::Infallible;
use std::error::Error as StdError;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::{fmt, iter};

use super::name::PipeName;
use crate::error::{Error, ErrorKind, Escaped, IntoCause, Ticked};

/// A pipe returned an error, or was missing when the call reached it.
///
/// It is a [`std::error::Error`] for any `E` that is `Debug` and `Display`, such as a `String`. So the
/// pipe's own error is part of the message and is given by [`error`](Self::error), not by `source()`.
/// To pass it into `anyhow` or a `Box<dyn Error>` with its causes, use [`with_causes`](Self::with_causes).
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
    cause: PipeFailure<E>,
}

/// What went wrong at the pipe that a [`PipelineError`] names.
#[derive(Clone, Debug, PartialEq, Eq)]
enum PipeFailure<E> {
    Failed(E),
    /// The pipe has no code. If it was looked up in a library, this holds the reason why that
    /// failed.
    Missing(Option<LookUpFailure>),
}

/// Why a library could not supply a pipe. The wrapping keeps `PipelineError` `Eq` and `UnwindSafe`,
/// which an [`Error`] is not. Two are equal if their messages are.
#[derive(Clone, Debug)]
struct LookUpFailure(Arc<AssertUnwindSafe<Error>>);

impl PartialEq for LookUpFailure {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_string() == other.0.to_string()
    }
}

impl Eq for LookUpFailure {}

/// A missing pipe, found without a call.
pub(crate) type Gap = PipelineError<Infallible>;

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
            PipeFailure::Failed(error) => Some(error),
            PipeFailure::Missing(_) => None,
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
            PipeFailure::Failed(error) => Some(error),
            PipeFailure::Missing(_) => None,
        }
    }

    /// The same failure as an [`Error`] whose `source()` is the pipe's own error, so that `?` takes
    /// the whole chain of causes into `anyhow` or a `Box<dyn Error>`.
    ///
    /// The pipe's error must convert to `Box<dyn Error + Send + Sync>`, or be a `Box<dyn Error>`, of which
    /// only the messages are kept. The kind is [`PipeFailed`](ErrorKind::PipeFailed) or
    /// [`MissingPipe`](ErrorKind::MissingPipe). The compiler infers `How`.
    ///
    /// ```
    /// use std::{error::Error, num::ParseIntError};
    /// use sub_lib::{PipelineError, pipeline};
    ///
    /// fn run(text: &mut String) -> Result<(), Box<dyn Error>> {
    ///     let check = pipeline! { <String, (), ParseIntError> parse: |text| text.parse::<u8>().map(drop) };
    ///     check.call(text).map_err(PipelineError::with_causes)?;
    ///     Ok(())
    /// }
    /// let error = run(&mut "x".to_owned()).unwrap_err();
    /// assert!(error.source().unwrap().is::<ParseIntError>());
    /// ```
    #[must_use]
    pub fn with_causes<How>(self) -> Error
    where
        E: IntoCause<How>,
    {
        let place = self.place();
        let error = match self.cause {
            PipeFailure::Failed(error) => {
                let cause = error.into_cause();
                let message = format!(" failed: {}", Escaped(&cause.to_string()));
                Error::new(ErrorKind::PipeFailed, message).with_source(cause)
            }
            PipeFailure::Missing(None) => Error::new(ErrorKind::MissingPipe, " is missing"),
            PipeFailure::Missing(Some(reason)) => Error::clone(&reason.0)
                .with_kind(ErrorKind::MissingPipe)
                .with_prefix(" is missing: "),
        };
        error.with_prefix(&place).with_name(&self.pipe)
    }

    /// "pipe `inner` in `outer`".
    fn place(&self) -> String {
        let outer: String =
            self.within.iter().map(|name| format!(" in {}", Ticked(name))).collect();
        format!("pipe {}{outer}", Ticked(&self.pipe))
    }

    #[cold]
    pub(crate) fn failed(pipe: &PipeName, error: E) -> Self {
        Self { pipe: pipe.clone(), within: Vec::new(), cause: PipeFailure::Failed(error) }
    }

    #[cold]
    pub(crate) fn missing(pipe: &PipeName, reason: Option<&Error>) -> Self {
        let reason = reason.map(|error| LookUpFailure(Arc::new(AssertUnwindSafe(error.clone()))));
        Self { pipe: pipe.clone(), within: Vec::new(), cause: PipeFailure::Missing(reason) }
    }

    /// The error as it leaves the nested pipeline that is the pipe `outer`.
    #[cold]
    pub(crate) fn within(mut self, outer: &PipeName) -> Self {
        self.within.push(outer.clone());
        self
    }
}

impl<E: fmt::Display> fmt::Display for PipelineError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.place())?;
        match &self.cause {
            PipeFailure::Failed(error) => write!(f, " failed: {error}"),
            PipeFailure::Missing(None) => f.write_str(" is missing"),
            PipeFailure::Missing(Some(reason)) => write!(f, " is missing: {}", **reason.0),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> StdError for PipelineError<E> {}
