//! A stage's code as a chain stores it: one indirect call, and no `Result` where none is needed.

use crate::error::Error;
use crate::sub::Sub;

/// The signature of a stage that takes the value itself and cannot fail.
pub(super) type PlainStage<In, Out = In> = dyn Fn(In) -> Out + Send + Sync;

/// Code that turns one value of a chain into the next. Only a stage that can fail pays for a
/// `Result`.
pub enum StageCode<In: 'static, Out: 'static = In> {
    Sure(Box<PlainStage<In, Out>>),
    /// An installed function that needs no adapting, and so no second indirect call.
    Installed(&'static PlainStage<In, Out>),
    Fallible(Box<PlainStage<In, Result<Out, Error>>>),
}

impl<In, Out> StageCode<In, Out> {
    pub(super) fn fallible(run: impl Fn(In) -> Result<Out, Error> + Send + Sync + 'static) -> Self {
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
            Self::Fallible(code) => {
                less_likely();
                code(value)
            }
        }
    }
}

/// Has the compiler lay the other branch out straight. One kind of stage must take a jump, and most
/// stages cannot fail.
#[cold]
#[inline(always)]
fn less_likely() {}
