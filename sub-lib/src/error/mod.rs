//! The error of the crate's own operations.

mod cause;
mod kind;
#[cfg(feature = "invoke")]
mod returned;
mod suggestion;
mod text;

use std::error::Error as StdError;
use std::fmt;
use std::sync::Arc;

pub use cause::IntoCause;
use cause::Kept;
pub(crate) use cause::{BoxedCause, Converted, Transcribed};
pub use kind::ErrorKind;
pub(crate) use suggestion::KnownNames;
use suggestion::Unknown;
#[cfg(feature = "serde")]
pub(crate) use suggestion::suggestion;
pub(crate) use text::{Escaped, Ticked};

/// A suggestion reads every known name, so only the first faults in a list get one.
const FAULTS_WITH_SUGGESTIONS: usize = 100;

/// Why an operation of this crate failed.
///
/// The message names the sub, its package, what was expected and what was found. If the cause is
/// an error of yours, that stands both in the message and in `source()`, so a report such as anyhow's
/// shows it twice.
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

/// The contents of an [`Error`].
#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: Message,
    /// What callers on the way out have put before and after the message.
    context: [String; 2],
    /// Only `Debug` shows it, since the message may go to a stranger.
    developers_note: Option<String>,
    name: Option<String>,
    position: Option<usize>,
    source: Option<Arc<dyn Kept>>,
    /// What an invoked function's error said, before it was shortened and escaped.
    #[cfg(feature = "rmcp3")]
    returned_message: Option<String>,
}

/// What an error says: finished text, an unknown name that is put into words when shown, or a list
/// of faults.
#[derive(Clone)]
enum Message {
    Text(String),
    Unknown(Arc<Unknown>),
    Several(Vec<Error>),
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
        match (&self.details.name, &self.details.message) {
            (None, Message::Unknown(unknown)) => Some(&unknown.name),
            (name, _) => name.as_deref(),
        }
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
        match &self.details.message {
            Message::Several(faults) => faults,
            _ => std::slice::from_ref(self),
        }
    }

    /// Users' text in `message` must have gone through [`Ticked`] or [`Escaped`].
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self::of(kind, Message::Text(message.into()))
    }

    /// The error for a name that is not among the `known` ones. `words` says where it was looked
    /// for. It runs only when the message is shown, and so does the search for a suggestion.
    pub(crate) fn unknown_name(
        name: &str,
        known: Arc<dyn KnownNames>,
        words: impl Fn(Ticked) -> String + Send + Sync + 'static,
    ) -> Self {
        Self::of(ErrorKind::UnknownName, Message::Unknown(Unknown::new(name, known, words)))
    }

    fn of(kind: ErrorKind, message: Message) -> Self {
        let details = Details {
            kind,
            message,
            context: Default::default(),
            developers_note: None,
            name: None,
            position: None,
            source: None,
            #[cfg(feature = "rmcp3")]
            returned_message: None,
        };
        Self { details: Box::new(details) }
    }

    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.details.kind = kind;
        self
    }

    pub(crate) fn with_name(mut self, name: &str) -> Self {
        self.details.name = Some(name.to_owned());
        self
    }

    pub(crate) fn with_position(mut self, position: usize) -> Self {
        self.details.position = Some(position);
        self
    }

    pub(crate) fn with_source(mut self, source: impl Into<BoxedCause>) -> Self {
        self.details.source = Some(Arc::new(source.into()));
        self
    }

    pub(crate) fn with_developers_note(mut self, note: String) -> Self {
        self.details.developers_note = Some(note);
        self
    }

    pub(crate) fn with_prefix(mut self, prefix: &str) -> Self {
        self.details.context[0].insert_str(0, prefix);
        self
    }

    pub(crate) fn with_suffix(mut self, suffix: &str) -> Self {
        self.details.context[1].push_str(suffix);
        self
    }

    /// `Ok` for no fault, the fault itself for one, and otherwise an error that lists them all.
    pub(crate) fn gather(faults: impl IntoIterator<Item = Error>) -> Result<(), Error> {
        let mut faults: Vec<Error> = faults.into_iter().collect();
        match faults.as_slice() {
            [first, _, ..] => Err(Self::of(first.kind(), Message::Several(faults))),
            _ => faults.pop().map_or(Ok(()), Err),
        }
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, suggests: bool) -> fmt::Result {
        let [prefix, suffix] = &self.details.context;
        f.write_str(prefix)?;
        match &self.details.message {
            Message::Text(text) => f.write_str(text)?,
            Message::Unknown(unknown) => unknown.write(f, suggests)?,
            Message::Several(faults) => {
                write!(f, "{} errors:", faults.len())?;
                for (index, fault) in faults.iter().enumerate() {
                    f.write_str("\n- ")?;
                    fault.write(f, suggests && index < FAULTS_WITH_SUGGESTIONS)?;
                }
            }
        }
        f.write_str(suffix)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, true)
    }
}

// `unwrap` and a failing `main` print this, so it reads as the message does, and adds what is only
// for the developer.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())?;
        let mut notes =
            self.errors().iter().filter_map(|fault| fault.details.developers_note.as_ref());
        notes.try_for_each(|note| write!(f, "\nnote: {note}"))
    }
}

impl StdError for Error {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        self.details.source.as_ref()?.as_source()
    }
}
