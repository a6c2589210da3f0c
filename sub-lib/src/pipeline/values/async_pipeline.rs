//! The pipeline of async pipes.

use std::convert::Infallible;
use std::marker::PhantomData;
use std::sync::Arc;

use super::editing::{editing, standard_traits};
use super::installing::installing;
use super::pipeline::Pipeline;
use crate::error::Error;
use crate::library::{Lib, OnTaken, tied};
use crate::pipeline::on_success::{CallResult, Mode, Throw, ThrowingResult, Value};
use crate::pipeline::pipes::{
    AsyncPipe, AsyncPipeCode, AsyncPipeSignature, Awaited, Immediate, PipeCode, PipeKind,
    make_async_sub,
};
use crate::pipeline::results::PipeName;
use crate::pipeline::steps::{
    BoxedAsyncStep, CALL, NamedAsyncPipe, PipeTable, Side, StoredPipe, full_name,
};
use crate::sub::{About, AnySub, Sub};

/// A [`Pipeline`] whose pipes may be `async`. It has the same methods, and `pipeline! { async <..> .. }` makes one.
///
/// A call's future is `Send` and needs no particular runtime. Dropping it stops the call at the
/// current pipe, and leaves the pipeline as it was.
///
/// ```
/// use sub_lib::{AsyncPipeline, Flow, pipeline};
///
/// async fn report(n: &mut u32) -> Flow<u32> {
///     Flow::Success(*n)
/// }
///
/// let math: AsyncPipeline<u32, u32, String> = pipeline! { async <u32, u32, String> double: |n| *n *= 2, report };
/// assert_eq!(futures::executor::block_on(math.call(&mut 21)), Ok(Some(42)));
/// ```
#[must_use = "a pipeline does nothing until it is called"]
pub struct AsyncPipeline<C: ?Sized, T = (), E = Infallible, M = Value> {
    table: PipeTable<BoxedAsyncStep<C, T, E>>,
    mode: PhantomData<fn() -> M>,
}

impl<C: ?Sized, T, E> AsyncPipeline<C, T, E> {
    /// As [`Pipeline::new`].
    ///
    /// ```
    /// assert!(sub_lib::AsyncPipeline::<u32>::new().order().is_empty());
    /// ```
    pub fn new() -> Self {
        Self::default()
    }
}

impl<C: ?Sized, T, E, M> AsyncPipeline<C, T, E, M> {
    pub(crate) fn from_table(table: PipeTable<BoxedAsyncStep<C, T, E>>) -> Self {
        Self { table, mode: PhantomData }
    }
}

impl<C: ?Sized + Send + 'static, T: Send + 'static, E: Send + 'static, M: Mode>
    AsyncPipeline<C, T, E, M>
{
    /// As [`Pipeline::call`]. Each pipe is awaited before the next one starts.
    ///
    /// ```
    /// let bump = sub_lib::pipeline! { async <u32> add: async |n| *n += 1 };
    /// assert_eq!(futures::executor::block_on(bump.call(&mut 1)), Ok(None));
    /// ```
    ///
    /// # Errors
    ///
    /// As `Pipeline::call`.
    #[expect(clippy::manual_async_fn, reason = "the signature promises `Send`")]
    pub fn call(&self, context: &mut C) -> impl Future<Output = CallResult<T, E, M>> + Send {
        async move {
            for step in self.table.plan() {
                if let Some(thrown) = step.boxed_ending(context).await {
                    return M::conclude(thrown.into()).map(Some);
                }
            }
            Ok(None)
        }
    }

    editing!(AsyncPipeline, AsyncPipe, K);

    /// As [`Pipeline::pipe`].
    ///
    /// ```
    /// let add = sub_lib::pipeline! { async <u32> add: async |n| *n += 1 }.pipe("add").unwrap();
    /// assert_eq!(futures::executor::block_on(add(&mut 1)), Ok(None));
    /// ```
    #[must_use]
    #[track_caller]
    pub fn pipe(&self, name: &str) -> Option<Sub<AsyncPipeSignature<C, ThrowingResult<T, E>>>> {
        Some(
            AsyncPipeline::<C, T, E, Throw>::from_table(self.table.only(name)?)
                .as_code()
                .set_subname(name),
        )
    }

    /// As [`Pipeline::as_code`], with an `async` signature.
    ///
    /// ```
    /// let code = sub_lib::pipeline! { async <u32> add: async |n| *n += 1 }.as_code();
    /// assert_eq!(futures::executor::block_on(code(&mut 1)), Ok(None));
    /// ```
    #[must_use]
    #[track_caller]
    pub fn as_code(&self) -> Sub<AsyncPipeSignature<C, CallResult<T, E, M>>> {
        make_async_sub(About::at_caller(), Arc::new(self.clone()), |snapshot| snapshot)
    }

    installing!();

    fn store<K: 'static>(
        name: PipeName,
        pipe: impl AsyncPipe<C, T, E, K>,
    ) -> StoredPipe<BoxedAsyncStep<C, T, E>> {
        NamedAsyncPipe::new(name, pipe).stored()
    }
}

standard_traits!(AsyncPipeline);

impl<C, T: Send + 'static, E: Send + 'static, M: Mode> AsyncPipeCode<C, Awaited>
    for AsyncPipeline<C, T, E, M>
where
    C: ?Sized + Send + 'static,
{
    type Output = CallResult<T, E, M>;

    fn start<'a>(&'a self, context: &'a mut C) -> impl Future<Output = Self::Output> + Send + 'a {
        self.call(context)
    }

    fn kind(&self) -> PipeKind {
        PipeKind::Pipeline(self.table.gaps())
    }
}

impl<C: ?Sized + Send + 'static, T: 'static, E: 'static, M: Mode> AsyncPipeCode<C, Immediate>
    for Pipeline<C, T, E, M>
{
    type Output = CallResult<T, E, M>;

    #[expect(
        clippy::manual_async_fn,
        reason = "`async fn` cannot give both borrows one lifetime bound"
    )]
    fn start<'a>(&'a self, context: &'a mut C) -> impl Future<Output = Self::Output> + Send + 'a {
        async move { self.call(context) }
    }

    fn kind(&self) -> PipeKind {
        PipeCode::kind(self)
    }
}
