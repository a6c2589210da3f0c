//! From what a function returned to a reply or an error. The macro writes
//!
//! ```text
//! let result = Returning(function(..)).into_result();
//! let to_error = error_kind(&result).to_error();
//! reply(result, to_error)
//! ```
//!
//! The first two calls are resolved by type, so a `Result` is known under any alias, and the error keeps
//! as much as its type allows.

use std::convert::Infallible;
use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::marker::PhantomData;
use std::ops::Deref;

use serde::Serialize;

use super::reply::Reply;
use crate::data::shortened;
use crate::error::{Error, ErrorKind, IntoCause, Transcribed};
use crate::support::Prefer;

/// A `Result` finds the inherent `into_result`, and any other type that of [`NoResult`].
pub struct Returning<R>(pub R);

impl<T, E> Returning<Result<T, E>> {
    #[inline(always)]
    pub fn into_result(self) -> Result<T, E> {
        self.0
    }
}

pub trait NoResult<T> {
    fn into_result(self) -> Result<T, Infallible>;
}

impl<T> NoResult<T> for Returning<T> {
    #[inline(always)]
    fn into_result(self) -> Result<T, Infallible> {
        Ok(self.0)
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be sent as a reply",
    label = "this result cannot be turned into data",
    note = "derive `serde::Serialize` for it; it must also be `Send`",
    note = "in place of a future, write `async fn`, with `#[install]` above any `#[async_trait]`",
    note = "in an `impl` block, leave the function out with `#[install(skip)]`"
)]
pub trait ReplyValue: Sized {
    fn into_reply<'a>(self) -> Reply<'a>
    where
        Self: 'a;
}

#[diagnostic::do_not_recommend]
impl<T: Serialize + Send> ReplyValue for T {
    #[inline]
    fn into_reply<'a>(self) -> Reply<'a>
    where
        T: 'a,
    {
        Reply::new(self)
    }
}

#[inline]
pub fn reply<'a, T: ReplyValue + 'a, E>(
    result: Result<T, E>,
    to_error: fn(E) -> Error,
) -> Result<Reply<'a>, Error> {
    result.map(T::into_reply).map_err(to_error)
}

/// Stands for the error type `E`. Each [`Prefer`] around it adds a better way to keep such an error.
pub struct ErrorOfKind<E>(PhantomData<fn(E)>);

type Displayed<E> = Prefer<ErrorOfKind<E>>;
type LocalBox<E> = Prefer<Displayed<E>>;
type KeptDebug<E> = Prefer<LocalBox<E>>;
type KeptDisplay<E> = Prefer<KeptDebug<E>>;
type KeptPointer<E> = Prefer<KeptDisplay<E>>;
type KeptError<E> = Prefer<KeptPointer<E>>;

#[inline(always)]
pub fn error_kind<T, E>(result: &Result<T, E>) -> KeptError<E> {
    Prefer(Prefer(Prefer(Prefer(Prefer(borrowing_error(result))))))
}

/// For an error type that shows a lifetime. Method look-up ignores lifetimes, so it would choose to
/// keep such an error, and the borrow checker would then refuse.
#[inline(always)]
pub fn borrowing_error<T, E>(_: &Result<T, E>) -> Displayed<E> {
    Prefer(ErrorOfKind(PhantomData))
}

fn sub_failed(message: &dyn Display) -> Error {
    let whole = message.to_string();
    let error = Error::new(ErrorKind::SubFailed, shortened(&whole));
    #[cfg(feature = "rmcp3")]
    let error = error.with_returned_message(whole);
    error
}

impl<E: StdError + Send + Sync + 'static> KeptError<E> {
    pub fn to_error(&self) -> fn(E) -> Error {
        |error| sub_failed(&error).with_returned(error, |error| Some(error))
    }
}

// `anyhow::Error` and `Box<dyn Error + Send + Sync>` are no `Error`s, but point to one.
impl<E: Deref<Target = dyn StdError + Send + Sync> + Send + Sync + 'static> KeptPointer<E> {
    pub fn to_error(&self) -> fn(E) -> Error {
        |error| sub_failed(&&*error).with_returned(error, |error| Some(&**error))
    }
}

impl<E: Display + Send + Sync + 'static> KeptDisplay<E> {
    pub fn to_error(&self) -> fn(E) -> Error {
        |error| sub_failed(&error).with_returned(error, |_| None)
    }
}

impl<E: Debug + Send + Sync + 'static> KeptDebug<E> {
    pub fn to_error(&self) -> fn(E) -> Error {
        |error| sub_failed(&format_args!("{error:?}")).with_returned(error, |_| None)
    }
}

impl<E: IntoCause<Transcribed> + Display> LocalBox<E> {
    pub fn to_error(&self) -> fn(E) -> Error {
        |error| sub_failed(&error).with_source(error.into_cause())
    }
}

impl<E: Display> Displayed<E> {
    pub fn to_error(&self) -> fn(E) -> Error {
        |error| sub_failed(&error)
    }
}

impl<E> ErrorOfKind<E> {
    pub fn to_error(&self) -> fn(E) -> Error
    where
        E: ShownError,
    {
        |error| sub_failed(&error.text())
    }
}

#[diagnostic::on_unimplemented(
    message = "the error `{Self}` cannot be shown to the caller",
    label = "this error has no text",
    note = "derive `Debug` for it, or implement `Display`"
)]
pub trait ShownError {
    fn text(&self) -> String;
}

#[diagnostic::do_not_recommend]
impl<E: Debug> ShownError for E {
    fn text(&self) -> String {
        format!("{self:?}")
    }
}
