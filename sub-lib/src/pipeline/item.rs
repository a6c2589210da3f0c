//! What the item form of `pipeline!` calls between its pipes. All of it inlines away.

use std::convert::Infallible;
use std::marker::PhantomData;
use std::ops::ControlFlow;

use super::on_success::{Mode, Return, Throw, Value};
use super::pipes::Resolve;
use super::results::{PipeName, PipeOutput, PipelineError, Stop, Success, Thrown};
use crate::support::Prefer;
use crate::trace::{self, SpanKind};

/// Holds for the result types that an item in the mode `M` may declare, and finds in them the
/// success type `T` and the error type `F`.
#[diagnostic::on_unimplemented(
    message = "this pipeline cannot return `{Self}`",
    label = "not what a pipeline in this mode returns",
    note = "by default, write `Result<Option<T>, E>`",
    note = "under `#![on_success = return]`, write `Result<Option<Success<T>>, E>`",
    note = "under `#![on_success = throw]`, write `Result<Option<Infallible>, Thrown<T, E>>`"
)]
pub trait ItemResult<M, T, F> {
    /// `M` again. For a wrong result type it stays unknown, which keeps further errors quiet.
    type Mode;
}

#[diagnostic::do_not_recommend]
impl<T, F> ItemResult<Value, T, F> for Result<Option<T>, F> {
    type Mode = Value;
}

#[diagnostic::do_not_recommend]
impl<T, F> ItemResult<Return, T, F> for Result<Option<Success<T>>, F> {
    type Mode = Return;
}

#[diagnostic::do_not_recommend]
impl<T, F> ItemResult<Throw, T, F> for Result<Option<Infallible>, Thrown<T, F>> {
    type Mode = Throw;
}

/// Makes an item's result in the mode `Self`, from the pipe that stopped the call or from `None`.
pub trait Concludes<T, F> {
    type Output;

    fn output(stop: Option<Stop<'_, T, F>>) -> Self::Output;
}

macro_rules! concludes {
    ($($Mode:ident),*) => {$(
        impl<T, F> Concludes<T, F> for $Mode {
            type Output = Result<Option<<Self as Mode>::Value<T>>, <Self as Mode>::Error<T, F>>;

            #[inline(always)]
            fn output(stop: Option<Stop<'_, T, F>>) -> Self::Output {
                stop.map_or(Ok(None), |stop| Self::conclude(stop).map(Some))
            }
        }
    )*};
}

// A blanket impl would be picked even if the mode is unknown after a wrong result type, and would
// add errors to the first.
concludes!(Value, Return, Throw);

/// An item in the mode `M`, whose pipes succeed with `T` and fail with `E`, and whose own error is `F`.
pub struct PipelineItem<M, T, E, F>(ItemTypes<(M, T, E, F)>);

type ItemTypes<All> = PhantomData<fn() -> All>;

/// Checks the result type `R` once, so that a wrong one gives one error however many pipes there are.
///
/// `N` is always `M`. If `R` is wrong, though, the compiler cannot find `N`, and so checks nothing more.
#[inline(always)]
pub fn declared<M, R: ItemResult<M, T, F, Mode = N>, N, T, F>() -> Prefer<PipelineItem<N, T, F, F>>
{
    Prefer(PipelineItem(PhantomData))
}

impl<M, T, E> Prefer<PipelineItem<M, T, PipelineError<E>, PipelineError<E>>> {
    /// The macro calls this to find the pipes' error `E`. That is the type inside a `PipelineError` if
    /// the item is declared with one, and otherwise the item's own error.
    #[inline(always)]
    pub fn item(&self) -> PipelineItem<M, T, E, PipelineError<E>> {
        PipelineItem(PhantomData)
    }
}

impl<M: Concludes<T, F>, T, E, F> PipelineItem<M, T, E, F> {
    /// The fallback of the `item` above: the item fails with the pipes' own error.
    #[inline(always)]
    pub fn item(&self) -> Self {
        Self(PhantomData)
    }

    /// The item's result, if the pipe's `output` ends the call.
    #[inline(always)]
    pub fn after(
        &self,
        name: &'static str,
        output: impl PipeOutput<T, E, F>,
    ) -> ControlFlow<M::Output> {
        if !output.ends() {
            return ControlFlow::Continue(());
        }
        ControlFlow::Break(M::output(output.stop(&PipeName::written(name))))
    }

    #[inline(always)]
    pub fn finish(&self) -> M::Output {
        M::output(None)
    }
}

/// Calls a pipe in its span.
#[inline(always)]
pub fn run<O>(name: &'static str, call: impl FnOnce() -> O) -> O {
    let _span = trace::enter(SpanKind::Pipe, name);
    call()
}

/// [`run`] for an async item, whose pipes may or may not return futures.
#[inline(always)]
pub fn start<K, R: Resolve<K>, Call: FnOnce() -> R + Unpin>(
    name: &'static str,
    call: Call,
) -> trace::Instrumented<R::Called<Call>> {
    trace::instrument(SpanKind::Pipe, name, R::resolve_call(call))
}
