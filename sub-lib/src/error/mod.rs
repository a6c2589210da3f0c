//! The one error type.

mod kind;
mod text;

use std::error::Error as StdError;
use std::fmt;
use std::sync::Arc;

pub use kind::ErrorKind;
pub(crate) use text::{Escaped, Ticked, suggestion};

/// Why an operation of this crate failed.
///
/// The message names the sub, its package, what was expected and what was found.
///
/// ```
/// use sub_lib::{Lib, run, sub};
///
/// let lib = Lib::new().with("double", sub!(|n: i32| n * 2))?;
/// let error = run!(lib, "duoble", 4 => i32).unwrap_err();
/// assert_eq!(error.to_string(), "no sub `duoble` in this library; did you mean `double`?");
/// # Ok::<(), sub_lib::Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct Error {
    // Boxed, so that a `Result` of a small value fits in registers.
    details: Box<Details>,
}

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    name: Option<String>,
    position: Option<usize>,
    source: Option<Arc<dyn StdError + Send + Sync>>,
    parts: Vec<Error>,
}

impl Error {
    /// What went wrong. An error that holds [several](Self::errors) has the kind of the first.
    ///
    /// ```
    /// # use sub_lib::{ErrorKind, Lib};
    /// let error = Lib::new().require(["start"]).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::UnknownName);
    /// ```
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.details.kind
    }

    /// The name of the one sub, stage, pipe or layer that the error is about.
    ///
    /// ```
    /// # use sub_lib::Lib;
    /// let error = Lib::new().require(["start"]).unwrap_err();
    /// assert_eq!(error.name(), Some("start"));
    /// ```
    #[must_use]
    pub fn name(&self) -> Option<&str> {
        self.details.name.as_deref()
    }

    /// The position of the stage that the error is about, counted from 1 as in the message.
    ///
    /// ```
    /// # use sub_lib::Lib;
    /// let error = Lib::new().require(["start"]).unwrap_err();
    /// assert_eq!(error.position(), None);
    /// ```
    #[must_use]
    pub fn position(&self) -> Option<usize> {
        self.details.position
    }

    /// Each fault that this error reports: itself, or all that one call found.
    ///
    /// ```
    /// # use sub_lib::Lib;
    /// let error = Lib::new().require(["start", "stop"]).unwrap_err();
    /// let absent: Vec<_> = error.errors().iter().filter_map(|fault| fault.name()).collect();
    /// assert_eq!(absent, ["start", "stop"]);
    /// ```
    #[must_use]
    pub fn errors(&self) -> &[Error] {
        match self.details.parts.as_slice() {
            [] => std::slice::from_ref(self),
            parts => parts,
        }
    }

    /// Users' text in `message` must have gone through [`Ticked`] or [`Escaped`].
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let details = Details {
            kind,
            message: message.into(),
            name: None,
            position: None,
            source: None,
            parts: Vec::new(),
        };
        Self { details: Box::new(details) }
    }

    pub(crate) fn with_name(mut self, name: &str) -> Self {
        self.details.name = Some(name.to_owned());
        self
    }

    pub(crate) fn with_position(mut self, position: usize) -> Self {
        self.details.position = Some(position);
        self
    }

    pub(crate) fn with_source(
        mut self,
        source: impl Into<Box<dyn StdError + Send + Sync>>,
    ) -> Self {
        self.details.source = Some(Arc::from(source.into()));
        self
    }

    /// Rewrites the message, to put context around it.
    pub(crate) fn map_message(mut self, rewrite: impl FnOnce(&str) -> String) -> Self {
        self.details.message = rewrite(&self.details.message);
        self
    }

    /// `Ok` for no fault, the fault itself for one, and otherwise an error that lists them all.
    pub(crate) fn gather(faults: impl IntoIterator<Item = Error>) -> Result<(), Error> {
        let mut faults: Vec<Error> = faults.into_iter().collect();
        let [first, _, ..] = faults.as_slice() else {
            return faults.pop().map_or(Ok(()), Err);
        };
        let lines: String = faults.iter().map(|fault| format!("\n- {fault}")).collect();
        let mut all = Self::new(first.kind(), format!("{} errors:{lines}", faults.len()));
        all.details.parts = faults;
        Err(all)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.details.message)
    }
}

// `unwrap` and a failing `main` print this, so it reads as the message does.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

impl StdError for Error {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        Some(self.details.source.as_deref()?)
    }
}
