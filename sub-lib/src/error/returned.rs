//! The error that an invoked function returned, kept under its own type.

use std::any::Any;
use std::error::Error as StdError;
use std::sync::Arc;

use super::Error;
use super::cause::Kept;

/// How to see an `E` as a `source()`. Only the macro's output can tell which traits `E` has.
type AsSource<E> = fn(&E) -> Option<&(dyn StdError + 'static)>;

struct ReturnedError<E>(E, AsSource<E>);

impl<E: Any + Send + Sync> Kept for ReturnedError<E> {
    fn as_source(&self) -> Option<&(dyn StdError + 'static)> {
        (self.1)(&self.0)
    }
}

impl Error {
    /// The error that the function returned to [`Lib::invoke`](crate::Lib::invoke), if it is an `E`.
    ///
    /// Of an error that is not `Send + Sync + 'static`, only the message is kept.
    ///
    /// ```standalone_crate
    /// use sub_lib::{Args, Lib, install};
    ///
    /// #[derive(Debug, PartialEq)]
    /// struct Closed;
    ///
    /// #[install(into = "Shop", invoke)]
    /// fn enter() -> Result<(), Closed> { Err(Closed) }
    ///
    /// let error = Lib::package("Shop").invoke("enter", (), &Args::default()).unwrap_err();
    /// assert_eq!(error.returned(), Some(&Closed));
    /// assert_eq!(error.to_string(), "sub `enter` failed: Closed");
    /// ```
    #[must_use]
    pub fn returned<E: 'static>(&self) -> Option<&E> {
        let kept: &dyn Any = self.details.source.as_deref()?;
        kept.downcast_ref().map(|ReturnedError(error, _)| error)
    }

    /// [`returned`](Self::returned), by value, for a host that passes the function's error on.
    ///
    /// ```standalone_crate
    /// use sub_lib::{Args, Lib, install};
    ///
    /// #[install(into = "Shop", invoke)]
    /// fn enter() -> Result<(), String> { Err("closed".to_owned()) }
    ///
    /// let error = Lib::package("Shop").invoke("enter", (), &Args::default()).unwrap_err();
    /// let error = error.into_returned::<u8>().unwrap_err();
    /// assert_eq!(error.into_returned::<String>().unwrap(), "closed");
    /// ```
    ///
    /// # Errors
    ///
    /// This error as it was, if it holds no `E`, or shares it with a clone that still lives.
    pub fn into_returned<E: Send + Sync + 'static>(mut self) -> Result<E, Self> {
        let is_wanted = self.returned::<E>().is_some();
        let Some(kept) = self.details.source.take_if(|_| is_wanted) else { return Err(self) };
        let kept: Arc<dyn Any + Send + Sync> = kept;
        let kept = kept.downcast::<ReturnedError<E>>().expect("`returned` has found the type");
        Arc::try_unwrap(kept).map(|ReturnedError(error, _)| error).map_err(|shared| {
            self.details.source = Some(shared);
            self
        })
    }

    pub(crate) fn with_returned<E: Any + Send + Sync>(
        mut self,
        error: E,
        as_source: AsSource<E>,
    ) -> Self {
        self.details.source = Some(Arc::new(ReturnedError(error, as_source)));
        self
    }
}

#[cfg(feature = "rmcp3")]
impl Error {
    pub(crate) fn with_returned_message(mut self, whole: String) -> Self {
        self.details.returned_message = Some(whole);
        self
    }

    pub(crate) fn returned_message(&self) -> Option<&str> {
        self.details.returned_message.as_deref()
    }
}
