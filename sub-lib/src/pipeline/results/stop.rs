//! Why a call ends before its last pipe is through.

use super::flow::{Success, Thrown};
use super::name::PipeName;

/// How a pipe ended the call, before the mode has made a result of that. `T` is the pipes' success
/// type, and `F` the error of the whole call.
pub enum Stop<'a, T, F> {
    /// The name is borrowed, so that the default mode touches no reference count.
    Success(&'a PipeName, T),
    /// The success of a nested pipeline that throws. It names the inner pipe.
    Thrown(Success<T>),
    Failed(F),
}

impl<T, F> Stop<'_, T, F> {
    #[inline]
    pub(crate) fn into_thrown(self) -> Thrown<T, F> {
        match self {
            Self::Success(pipe, value) => Thrown::Success(Success { pipe: pipe.clone(), value }),
            Self::Thrown(success) => Thrown::Success(success),
            Self::Failed(error) => Thrown::Error(error),
        }
    }
}

impl<T, F> From<Thrown<T, F>> for Stop<'_, T, F> {
    #[inline]
    fn from(thrown: Thrown<T, F>) -> Self {
        match thrown {
            Thrown::Success(success) => Self::Thrown(success),
            Thrown::Error(error) => Self::Failed(error),
        }
    }
}
