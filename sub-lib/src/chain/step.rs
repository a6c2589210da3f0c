//! A stage as a chain stores it: one indirect call, whatever its shape.

use std::borrow::Cow;
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::Arc;

use super::options::{Rules, Undef};
use super::outcome::{Runs, Settles};
use super::passing::Params;
use crate::error::{Error, ErrorKind, Ticked};
use crate::sub::Sub;
use crate::trace::{self, Kind};

pub(super) type Plain<T> = dyn Fn(T) -> T + Send + Sync;

/// A closure that can be cloned behind a `Box`, which is quicker to call through than an `Arc`.
pub trait Run<In, Out>: Fn(In) -> Result<Out, Error> + Send + Sync {
    fn boxed_clone(&self) -> Box<dyn Run<In, Out>>;
}

impl<In, Out, F> Run<In, Out> for F
where
    F: Fn(In) -> Result<Out, Error> + Clone + Send + Sync + 'static,
{
    fn boxed_clone(&self) -> Box<dyn Run<In, Out>> {
        Box::new(self.clone())
    }
}

/// A function and its further arguments.
pub(super) struct Bound<P, V, A: Params, Out, M> {
    code: P,
    args: Arc<A::Stored>,
    shape: PhantomData<fn() -> (V, Out, M)>,
}

impl<P, V, A, Out, M> Bound<P, V, A, Out, M>
where
    P: Deref<Target: Settles<V, A, Out, M>> + Clone + Send + Sync + 'static,
    V: Runs,
    A: Params,
    Out: From<V::Value> + 'static,
    M: 'static,
{
    pub(super) fn new(code: P, args: A::Stored) -> Self {
        Self { code, args: Arc::new(args), shape: PhantomData }
    }

    /// As a stage that gets the chain's value as it is.
    pub(super) fn whole(self, discards: bool) -> Fitted<V::Value, Out> {
        let Self { code, args, .. } = self;
        let code = Box::new(move |value| V::run(&*code, value, &*args, discards));
        Fitted { code, consumes: V::CONSUMES, unwraps: false }
    }

    /// As a stage that gets what is inside the chain's `Option`.
    pub(super) fn inner(self, rules: Rules<Option<V::Value>>) -> Fitted<Option<V::Value>>
    where
        Out: Into<Option<V::Value>>,
    {
        let Self { code, args, .. } = self;
        let (discards, blank) = (rules.discards, rules.undef.blank());
        let code = Box::new(move |value: Option<V::Value>| match value.or_else(|| blank?()) {
            Some(value) => V::run(&*code, value, &*args, discards).map(Out::into),
            None => Ok(None),
        });
        Fitted { code, consumes: V::CONSUMES, unwraps: true }
    }
}

/// A stage whose types fit the chain's. Whether its options fit it is still to be checked.
#[expect(missing_debug_implementations, reason = "no user can name it")]
pub struct Fitted<In, Out = In> {
    code: Box<dyn Run<In, Out>>,
    consumes: bool,
    pub(super) unwraps: bool,
}

impl<T: 'static> Fitted<T> {
    pub(super) fn under(self, rules: Rules<T>) -> Result<Code<T>, Error> {
        let refuse = |advice| Err(Error::new(ErrorKind::InvalidSpec, advice));
        if rules.discards && self.consumes {
            return refuse(
                "it takes the value itself, and `result = discard` needs a stage that borrows it",
            );
        }
        let inner = Code::Boxed(self.code);
        Ok(match (rules.undef, self.unwraps) {
            (Undef::Proceed, true) => {
                return refuse(
                    "it takes what is inside the chain's `Option`, so it needs `on_undef = skip` or `blank`",
                );
            }
            (Undef::Skip { is_none: Some(is_none) }, false) => {
                Code::of(move |value| if is_none(&value) { Ok(value) } else { inner.run(value) })
            }
            (Undef::Blank { is_none: Some(is_none), blank }, false) => {
                Code::of(move |value| inner.run(if is_none(&value) { blank() } else { value }))
            }
            _ => inner,
        })
    }
}

#[expect(missing_debug_implementations, reason = "no user can name it")]
pub enum Code<T: 'static> {
    Boxed(Box<dyn Run<T, T>>),
    /// A sub that needs no adapting, and so no second indirect call.
    Plain(Sub<Plain<T>>),
}

impl<T> Code<T> {
    pub(super) fn of(run: impl Run<T, T> + 'static) -> Self {
        Self::Boxed(Box::new(run))
    }

    #[inline(always)]
    fn run(&self, value: T) -> Result<T, Error> {
        match self {
            Self::Boxed(code) => code(value),
            Self::Plain(sub) => Ok(sub(value)),
        }
    }
}

impl<T> Clone for Code<T> {
    fn clone(&self) -> Self {
        match self {
            Self::Boxed(code) => Self::Boxed((**code).boxed_clone()),
            Self::Plain(sub) => Self::Plain(sub.clone()),
        }
    }
}

pub(super) struct Step<T: 'static> {
    pub(super) code: Code<T>,
    pub(super) name: Cow<'static, str>,
    /// Counted from 1.
    pub(super) position: usize,
}

impl<T> Step<T> {
    #[inline(always)]
    pub(super) fn run(&self, value: T) -> Result<T, Error> {
        let _span = trace::enter(Kind::Stage, &self.name);
        self.code.run(value).map_err(|error| at_stage(error, self.position, &self.name))
    }
}

impl<T> Clone for Step<T> {
    fn clone(&self) -> Self {
        Self { code: self.code.clone(), name: self.name.clone(), position: self.position }
    }
}

/// Says which stage `error` is about. An empty `name` is one that could not be read.
#[cold]
#[inline(never)]
pub(super) fn at_stage(error: Error, position: usize, name: &str) -> Error {
    let error = error.with_position(position);
    if name.is_empty() {
        return error.map_message(|message| format!("stage {position}: {message}"));
    }
    let verb = if error.kind() == ErrorKind::StageFailed { " failed" } else { "" };
    error
        .with_name(name)
        .map_message(|message| format!("stage {position} ({}){verb}: {message}", Ticked(name)))
}
