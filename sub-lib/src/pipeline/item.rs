//! What the item form of `pipeline!` calls between its pipes. All of it inlines away.

use std::convert::Infallible;
use std::marker::PhantomData;
use std::ops::{ControlFlow, Deref};

use super::async_step::Resolve;
use super::on_success::{Mode, Return, Throw, Value};
use super::output::{PipeOutput, Stop};
use super::{PipeName, PipelineError, Success, Thrown};
use crate::trace::{self, Kind};

/// The result type of an item in the mode `M`.
#[diagnostic::on_unimplemented(
    message = "this pipeline cannot return `{Self}`",
    label = "not what a pipeline in this mode returns",
    note = "by default, write `Result<Option<T>, E>`",
    note = "under `#![on_success = return]`, write `Result<Option<Success<T>>, E>`",
    note = "under `#![on_success = throw]`, write `Result<Option<Infallible>, Thrown<T, E>>`"
)]
pub trait Returned<M, T, F> {
    fn from_stop(stop: Option<Stop<'_, T, F>>) -> Self;
}

macro_rules! returned {
    ($($Mode:ident => $Result:ty,)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, F> Returned<$Mode, T, F> for $Result {
            #[inline(always)]
            fn from_stop(stop: Option<Stop<'_, T, F>>) -> Self {
                stop.map($Mode::conclude).transpose()
            }
        }
    )*};
}

returned! {
    Value => Result<Option<T>, F>,
    Return => Result<Option<Success<T>>, F>,
    Throw => Result<Option<Infallible>, Thrown<T, F>>,
}

/// An item that returns `R`, whose pipes succeed with `T` and whose own error is `F`.
#[derive(Debug)]
pub struct Declared<R, T, F>(Bare<R, T, F>);

#[derive(Debug)]
pub struct Bare<R, T, F>(FromStop<R, T, F>);

type FromStop<R, T, F> = fn(Option<Stop<'_, T, F>>) -> R;

/// Checks the result type once, so that a wrong one gives one error however many pipes there are.
#[inline(always)]
pub fn declared<M, R: Returned<M, T, F>, T, F>() -> Declared<R, T, F> {
    Declared(Bare(R::from_stop))
}

// Method look-up finds the pipes' error type: the one inside a `PipelineError`, or else, through `Deref`, the item's own.
impl<R, T, E> Declared<R, T, PipelineError<E>> {
    #[inline(always)]
    pub fn item(&self) -> Item<R, T, E, PipelineError<E>> {
        Item(self.0.0, PhantomData)
    }
}

impl<R, T, F> Deref for Declared<R, T, F> {
    type Target = Bare<R, T, F>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<R, T, E> Bare<R, T, E> {
    #[inline(always)]
    pub fn item(&self) -> Item<R, T, E, E> {
        Item(self.0, PhantomData)
    }
}

#[derive(Debug)]
pub struct Item<R, T, E, F>(FromStop<R, T, F>, PhantomData<fn(E)>);

impl<R, T, E, F> Item<R, T, E, F> {
    /// The item's result, if the pipe's `output` ends the call.
    #[inline(always)]
    pub fn after<O: PipeOutput<T, E, F>>(&self, name: &'static str, output: O) -> ControlFlow<R> {
        match output.stop(&PipeName::written(name)) {
            None => ControlFlow::Continue(()),
            stop => ControlFlow::Break(self.0(stop)),
        }
    }

    #[inline(always)]
    pub fn finish(&self) -> R {
        self.0(None)
    }
}

/// Calls a pipe in its span.
#[inline(always)]
pub fn run<O>(name: &'static str, call: impl FnOnce() -> O) -> O {
    let _span = trace::enter(Kind::Pipe, name);
    call()
}

/// [`run`] for an async item, whose pipes may or may not return futures.
#[cfg(feature = "tracing")]
pub fn start<K, R: Resolve<K>>(
    name: &'static str,
    call: impl FnOnce() -> R,
) -> impl Future<Output = R::Output> {
    trace::instrument(Kind::Pipe, name, async move { call().resolve().await })
}

/// With no span to enter, the item awaits the pipe's own future.
#[cfg(not(feature = "tracing"))]
#[inline(always)]
pub fn start<K, R: Resolve<K>>(_name: &'static str, call: impl FnOnce() -> R) -> R::Future {
    call().resolve()
}
