//! From a function, its arguments and its options to a step of a chain.

use std::borrow::Cow;
use std::marker::PhantomData;
use std::ops::Deref;

use super::code::StageCode;
use super::options::{Rules, Undef};
use super::passing::FurtherParams;
use super::results::{Runs, Settles};
use crate::error::{Error, ErrorKind, Ticked};
use crate::trace::{self, SpanKind};

/// A function, held by the pointer `P`, together with its further arguments.
pub(super) struct BoundStage<P, V, A: FurtherParams, Out, M> {
    code: P,
    args: A::Stored,
    shape: PhantomData<(V, Out, M)>,
}

impl<P, V, A, Out, M> BoundStage<P, V, A, Out, M>
where
    P: Deref<Target: Settles<V, A, Out, M>> + Send + Sync + 'static,
    V: Runs,
    A: FurtherParams,
    Out: From<V::Value> + 'static,
    M: 'static,
{
    pub(super) fn new(code: P, args: A::Stored) -> Self {
        Self { code, args, shape: PhantomData }
    }

    /// Makes a stage that gets the chain's value as it is.
    pub(super) fn whole(self, discards: bool) -> Fitted<V::Value, Out> {
        let Self { code, args, .. } = self;
        let code = Self::code(move |value| V::run(&*code, value, &args, discards));
        Fitted { code, consumes: V::CONSUMES, unwraps: false }
    }

    /// Makes a stage that gets what is inside the chain's `Option`.
    pub(super) fn inner(self, rules: Rules<Option<V::Value>>) -> Fitted<Option<V::Value>>
    where
        Out: Into<Option<V::Value>>,
    {
        let Self { code, args, .. } = self;
        let (discards, blank) = (rules.discards, rules.undef.blank());
        let code = Self::code(move |value: Option<V::Value>| match value.or_else(|| blank?()) {
            Some(value) => V::run(&*code, value, &args, discards).map(Out::into),
            None => Ok(None),
        });
        Fitted { code, consumes: V::CONSUMES, unwraps: true }
    }

    fn code<In, Next>(
        run: impl Fn(In) -> Result<Next, Error> + Send + Sync + 'static,
    ) -> StageCode<In, Next> {
        if <P::Target>::CAN_FAIL {
            return StageCode::fallible(run);
        }
        StageCode::Sure(Box::new(move |value| {
            run(value).unwrap_or_else(|_| unreachable!("the stage returns no `Result`"))
        }))
    }
}

/// A stage whose types fit the chain's. Whether its options fit it is still to be checked.
pub struct Fitted<In: 'static, Out: 'static = In> {
    code: StageCode<In, Out>,
    /// Whether the stage takes the value itself, and not a reference.
    consumes: bool,
    /// Whether the stage takes what is inside the chain's `Option`.
    pub(super) unwraps: bool,
}

impl<T: 'static> Fitted<T> {
    /// The code that follows `rules`, or the reason why this stage cannot follow them.
    pub(super) fn under(self, rules: Rules<T>) -> Result<StageCode<T>, Error> {
        let refuse = |advice| Err(Error::new(ErrorKind::InvalidSpec, advice));
        if rules.discards && self.consumes {
            return refuse(
                "it takes the value itself, and `result = discard` needs a stage that borrows it",
            );
        }
        let inner = self.code;
        Ok(match (rules.undef, self.unwraps) {
            (Undef::Proceed, true) => {
                return refuse(
                    "it takes what is inside the chain's `Option`, so it needs `on_undef = skip` or `blank`",
                );
            }
            (Undef::Skip { is_none: Some(is_none) }, false) => {
                StageCode::fallible(
                    move |value| if is_none(&value) { Ok(value) } else { inner.run(value) },
                )
            }
            (Undef::Blank { is_none: Some(is_none), blank }, false) => {
                StageCode::fallible(move |value| {
                    inner.run(if is_none(&value) { blank() } else { value })
                })
            }
            _ => inner,
        })
    }
}

/// A stage as a chain stores it: its code, and what an error or a span says about it.
pub(super) struct ChainStep<T: 'static> {
    pub(super) code: StageCode<T>,
    pub(super) name: Cow<'static, str>,
    /// Counted from 1.
    pub(super) position: usize,
}

impl<T> ChainStep<T> {
    #[inline(always)]
    pub(super) fn run(&self, value: T) -> Result<T, Error> {
        let _span = trace::enter(SpanKind::Stage, &self.name);
        self.code.run(value).map_err(|error| self.failed(error))
    }

    #[cold]
    #[inline(never)]
    fn failed(&self, error: Error) -> Error {
        at_stage(error, self.position, &self.name)
    }
}

/// Says which stage `error` is about. An empty `name` is one that could not be read.
pub(super) fn at_stage(error: Error, position: usize, name: &str) -> Error {
    let error = error.with_position(position);
    if name.is_empty() {
        return error.with_prefix(&format!("stage {position}: "));
    }
    let verb = if error.kind() == ErrorKind::StageFailed { " failed" } else { "" };
    error.with_name(name).with_prefix(&format!("stage {position} ({}){verb}: ", Ticked(name)))
}
