//! A stage's code as a chain stores it: one indirect call, and no `Result` where none is needed.

use crate::error::Error;
use crate::sub::Sub;

/// The signature of a stage that takes the value itself and cannot fail.
pub(super) type PlainStage<In, Out = In> = dyn Fn(In) -> Out + Send + Sync;

/// A closure that can be cloned behind a `Box`, which is quicker to call through than an `Arc`.
pub trait CloneableFn<In, Out>: Fn(In) -> Out + Send + Sync {
    fn boxed_clone(&self) -> Box<dyn CloneableFn<In, Out>>;
}

impl<In, Out, F: Fn(In) -> Out + Clone + Send + Sync + 'static> CloneableFn<In, Out> for F {
    fn boxed_clone(&self) -> Box<dyn CloneableFn<In, Out>> {
        Box::new(self.clone())
    }
}

/// Code that turns one value of a chain into the next. Only a stage that can fail pays for a
/// `Result`.
pub enum StageCode<In: 'static, Out: 'static = In> {
    Sure(Box<dyn CloneableFn<In, Out>>),
    /// An installed function that needs no adapting, and so no second indirect call.
    Installed(&'static PlainStage<In, Out>),
    Fallible(Box<dyn CloneableFn<In, Result<Out, Error>>>),
}

impl<In, Out> StageCode<In, Out> {
    pub(super) fn fallible(run: impl CloneableFn<In, Result<Out, Error>> + 'static) -> Self {
        Self::Fallible(Box::new(run))
    }

    pub(super) fn installed(sub: &Sub<PlainStage<In, Out>>) -> Option<Self> {
        sub.as_static().map(Self::Installed)
    }

    #[inline(always)]
    pub(super) fn run(&self, value: In) -> Result<Out, Error> {
        match self {
            Self::Sure(code) => Ok(code(value)),
            Self::Installed(code) => Ok(code(value)),
            Self::Fallible(code) => code(value),
        }
    }
}

impl<In, Out> Clone for StageCode<In, Out> {
    fn clone(&self) -> Self {
        match self {
            Self::Sure(code) => Self::Sure((**code).boxed_clone()),
            Self::Installed(code) => Self::Installed(*code),
            Self::Fallible(code) => Self::Fallible((**code).boxed_clone()),
        }
    }
}
