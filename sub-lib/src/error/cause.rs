//! The user's own error, as the `source()` of one of ours.

use std::any::Any;
use std::error::Error as StdError;
use std::fmt;

pub(crate) type BoxedCause = Box<dyn StdError + Send + Sync>;

/// The user's error, as one of ours holds it.
pub(super) trait Kept: Any + Send + Sync {
    /// `None` for a value that is no `std::error::Error`.
    fn as_source(&self) -> Option<&(dyn StdError + 'static)>;
}

impl Kept for BoxedCause {
    fn as_source(&self) -> Option<&(dyn StdError + 'static)> {
        Some(&**self)
    }
}

/// An error that can become a `source()`. The compiler infers `How`, which only keeps the impls apart.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an error type",
    note = "it must convert to `Box<dyn Error + Send + Sync>`, or be a `Box<dyn Error>`"
)]
pub trait IntoCause<How> {
    fn into_cause(self) -> BoxedCause;
}

/// The `How` of an error that is kept as it is, in a box.
pub enum Converted {}

/// The `How` of an error of which only a [`Transcript`] is kept.
pub enum Transcribed {}

impl<E: Into<BoxedCause>> IntoCause<Converted> for E {
    fn into_cause(self) -> BoxedCause {
        self.into()
    }
}

/// Our error is `Send` and this one is not, so only its message and those of its causes can be kept.
impl IntoCause<Transcribed> for Box<dyn StdError> {
    fn into_cause(self) -> BoxedCause {
        Box::new(Transcript::of(&*self))
    }
}

/// The messages of an error and of its causes, copied so that they are `Send` and `Sync`.
#[derive(Debug)]
struct Transcript {
    message: String,
    source: Option<Box<Transcript>>,
}

impl Transcript {
    fn of(error: &dyn StdError) -> Self {
        Self { message: error.to_string(), source: error.source().map(Self::of).map(Box::new) }
    }
}

impl fmt::Display for Transcript {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl StdError for Transcript {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        Some(self.source.as_deref()?)
    }
}
