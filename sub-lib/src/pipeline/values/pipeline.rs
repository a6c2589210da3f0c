//! The pipeline of plain pipes.

use std::convert::Infallible;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;

use super::editing::{editing, standard_traits};
use super::installing::installing;
use crate::error::Error;
use crate::library::{Lib, OnTaken, tied};
use crate::pipeline::on_success::{CallResult, Mode, Throw, ThrowingResult, Value};
use crate::pipeline::pipes::{Pipe, PipeCode, PipeKind, PipeSignature, make_sub};
use crate::pipeline::results::PipeName;
use crate::pipeline::steps::{
    BoxedStep, CALL, NamedPipe, PipeTable, Side, StoredPipe, any_stops, full_name,
};
use crate::sub::{About, AnySub, Sub};

/// Named pipes that run in order on one `&mut C`, until one succeeds with a `T` or fails with an `E`.
///
/// Make one with [`pipeline!`](crate::pipeline!) or [`new`](Self::new). `M` is the
/// [`on_success`](crate::on_success) mode. A clone is edited on its own, but shares whatever the pipes
/// captured. `Display` gives the order on one line.
///
/// ```
/// use sub_lib::{Flow, Pipeline};
///
/// let mut math: Pipeline<u32, u32, String> = Pipeline::new();
/// math.set_order(["double", "report"]).set_pipe("double", |n: &mut u32| *n *= 2);
/// assert_eq!(math.to_string(), "double -> report (missing)");
///
/// math.set_pipe("report", |n: &mut u32| Flow::Success(*n));
/// assert_eq!(math.call(&mut 21), Ok(Some(42)));
/// ```
#[must_use = "a pipeline does nothing until it is called"]
pub struct Pipeline<C: ?Sized, T = (), E = Infallible, M = Value> {
    table: PipeTable<BoxedStep<C, T, E>>,
    mode: PhantomData<fn() -> M>,
}

impl<C: ?Sized, T, E> Pipeline<C, T, E> {
    /// A pipeline with no pipes. For another mode, use [`on_success`](Self::on_success) or `default()`.
    ///
    /// ```
    /// assert_eq!(sub_lib::Pipeline::<u32>::new().call(&mut 1), Ok(None));
    /// ```
    pub fn new() -> Self {
        Self::default()
    }
}

impl<C: ?Sized, T, E, M> Pipeline<C, T, E, M> {
    pub(crate) fn from_table(table: PipeTable<BoxedStep<C, T, E>>) -> Self {
        Self { table, mode: PhantomData }
    }
}

impl<C: ?Sized, T: 'static, E: 'static, M: Mode> Pipeline<C, T, E, M> {
    /// Runs the pipes until one succeeds or fails. In the default [mode](crate::on_success) it returns
    /// `Result<Option<T>, PipelineError<E>>`, with `Ok(None)` if no pipe succeeds.
    ///
    /// ```
    /// # use sub_lib::{Flow, pipeline};
    /// let math = pipeline! { <u32, u32> double: |n| *n *= 2, report: |n| Flow::Success(*n) };
    /// assert_eq!(math.call(&mut 21), Ok(Some(42)));
    /// ```
    ///
    /// # Errors
    ///
    /// A [`PipelineError`](crate::PipelineError) for the first pipe that fails or is missing. The earlier ones have run.
    #[inline]
    pub fn call(&self, context: &mut C) -> CallResult<T, E, M> {
        // `stop` holds something only if a step has stopped the call, and that is then taken out.
        // So it never needs dropping, and `ManuallyDrop` saves the test for that.
        let mut stop = ManuallyDrop::new(None);
        let has_stopped = match self.table.plan() {
            [fused] => fused.stops(context, &mut stop),
            steps => any_stops(steps, context, &mut stop),
        };
        if has_stopped { stop.take().map(M::conclude).transpose() } else { Ok(None) }
    }

    editing!(Pipeline, Pipe);

    fn store(name: PipeName, pipe: impl Pipe<C, T, E>) -> StoredPipe<BoxedStep<C, T, E>> {
        NamedPipe::new(name, pipe).stored()
    }
}

impl<C: ?Sized + 'static, T: 'static, E: 'static, M: Mode> Pipeline<C, T, E, M> {
    /// The code of the pipe `name`, or `None` if it has none.
    ///
    /// Whatever the pipe returns, the sub returns as a pipeline that [throws](Throw). So it can be
    /// wrapped, or set in another pipeline, and its success still ends the call.
    ///
    /// ```
    /// # use sub_lib::{Flow, pipeline};
    /// let mut math = pipeline! { <u32, u32> report: |n| Flow::Success(*n) };
    /// let report = math.pipe("report").unwrap();
    /// math.set_pipe("report", move |n: &mut u32| report(&mut (*n + 1)));
    /// assert_eq!(math.call(&mut 1), Ok(Some(2)));
    /// ```
    #[must_use]
    #[track_caller]
    pub fn pipe(&self, name: &str) -> Option<Sub<PipeSignature<C, ThrowingResult<T, E>>>> {
        Some(
            Pipeline::<C, T, E, Throw>::from_table(self.table.only(name)?)
                .as_code()
                .set_subname(name),
        )
    }

    /// A sub that does what [`call`](Self::call) does now. Later edits do not reach it.
    ///
    /// ```
    /// # use sub_lib::{Flow, pipeline};
    /// let mut math = pipeline! { <u32, u32> report: |n| Flow::Success(*n) };
    /// let code = math.as_code();
    /// math.remove("report")?;
    /// assert_eq!(code(&mut 7), Ok(Some(7)));
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    #[must_use]
    #[track_caller]
    pub fn as_code(&self) -> Sub<PipeSignature<C, CallResult<T, E, M>>> {
        let snapshot = self.clone();
        make_sub(About::at_caller(), move |context| snapshot.call(context))
    }

    installing!();
}

standard_traits!(Pipeline);

impl<C: ?Sized + 'static, T: 'static, E: 'static, M: Mode> PipeCode<C> for Pipeline<C, T, E, M> {
    type Output = CallResult<T, E, M>;

    #[inline]
    fn run(&self, context: &mut C) -> Self::Output {
        self.call(context)
    }

    fn kind(&self) -> PipeKind {
        PipeKind::Pipeline(self.table.gaps())
    }
}
