//! How the value form of `pipeline!` builds a pipeline whose call is one straight line.
//!
//! Each pipe is entered in the table, and also handed back with its type intact. The macro joins
//! those in a balanced tree of [`Then`], so that types nest only logarithmically.

use std::sync::Arc;

use super::async_pipeline::AsyncPipeline;
use super::pipeline::Pipeline;
use crate::pipeline::pipes::{AsyncPipe, AsyncPipeCode, Awaited, Immediate, MissingPipe, Pipe};
use crate::pipeline::results::{PipeName, PipelineError, Stop};
use crate::pipeline::steps::{
    AsyncPipeStep, BoxedAsyncStep, BoxedStep, EarlyEnd, NamedAsyncPipe, NamedPipe, PipeStep,
    PipeTable,
};
use crate::sub::BoxFuture;

/// Runs `A`, and `B` unless `A` ends the call.
#[derive(Clone)]
pub struct Then<A, B>(pub A, pub B);

impl<
    C: ?Sized,
    T,
    E,
    A: PipeStep<C, T, E> + Clone + 'static,
    B: PipeStep<C, T, E> + Clone + 'static,
> PipeStep<C, T, E> for Then<A, B>
{
    #[inline]
    fn stops<'a>(
        &'a self,
        context: &mut C,
        stop: &mut Option<Stop<'a, T, PipelineError<E>>>,
    ) -> bool {
        self.0.stops(context, stop) || self.1.stops(context, stop)
    }

    fn boxed(&self) -> BoxedStep<C, T, E> {
        Box::new(self.clone())
    }
}

impl<C: ?Sized + Send, T, E, A: AsyncPipeStep<C, T, E>, B: AsyncPipeStep<C, T, E>>
    AsyncPipeStep<C, T, E> for Then<A, B>
{
    #[inline]
    async fn ending(&self, context: &mut C) -> EarlyEnd<T, E> {
        if let Some(thrown) = self.0.ending(context).await {
            return Some(thrown);
        }
        self.1.ending(context).await
    }
}

/// The table of a pipeline while `pipeline!` fills it. `S` decides whether the plain or the async
/// methods apply.
pub struct PipelineBuilder<S>(PipeTable<S>);

/// Starts a `Pipeline`.
pub fn builder<C: ?Sized, T, E>() -> PipelineBuilder<BoxedStep<C, T, E>> {
    PipelineBuilder(PipeTable::new())
}

/// Starts an `AsyncPipeline`.
pub fn async_builder<C: ?Sized, T, E>() -> PipelineBuilder<BoxedAsyncStep<C, T, E>> {
    PipelineBuilder(PipeTable::new())
}

impl<S> PipelineBuilder<S> {
    /// Gives an earlier pipe one more place.
    pub fn again<P: Clone>(&mut self, name: &'static str, earlier: &P) -> P {
        self.0.push(PipeName::written(name), None);
        earlier.clone()
    }
}

impl<C: ?Sized, T: 'static, E: 'static> PipelineBuilder<BoxedStep<C, T, E>> {
    pub fn pipe<P: Pipe<C, T, E>>(&mut self, name: &'static str, code: P) -> Arc<NamedPipe<P>> {
        let step = NamedPipe::new(PipeName::written(name), code);
        self.0.push(PipeName::written(name), Some(step.clone().stored()));
        step
    }

    pub fn missing(&mut self, name: &'static str) -> Arc<NamedPipe<MissingPipe>> {
        self.again(name, &NamedPipe::new(PipeName::written(name), MissingPipe))
    }

    /// Lets a closure's parameter be inferred.
    pub fn closure<O, F: Fn(&mut C) -> O>(&self, closure: F) -> F {
        closure
    }

    pub fn finish<M>(self, fused: impl PipeStep<C, T, E> + 'static) -> Pipeline<C, T, E, M> {
        Pipeline::from_table(self.0.fuse(Box::new(fused)))
    }
}

impl<C: ?Sized + Send + 'static, T: 'static, E: 'static> PipelineBuilder<BoxedAsyncStep<C, T, E>> {
    pub fn pipe<K: 'static, P: AsyncPipe<C, T, E, K>>(
        &mut self,
        name: &'static str,
        code: P,
    ) -> NamedAsyncPipe<P, K> {
        let step = NamedAsyncPipe::new(PipeName::written(name), code);
        self.0.push(PipeName::written(name), Some(step.clone().stored()));
        step
    }

    pub fn missing(&mut self, name: &'static str) -> NamedAsyncPipe<MissingPipe, Immediate> {
        self.again(name, &NamedAsyncPipe::new(PipeName::written(name), MissingPipe))
    }

    /// Makes a pipe of an async closure. Only code that knows the closure's type can prove its future
    /// `Send`, so the macro passes `start`, which is `|closure, context| Box::pin(closure(context))`.
    pub fn closure<O, F: AsyncFn(&mut C) -> O>(
        &self,
        closure: F,
        start: StartClosure<F, C, O>,
    ) -> AsyncClosurePipe<F, C, O> {
        AsyncClosurePipe { closure, start }
    }

    pub fn finish<M>(self, fused: impl AsyncPipeStep<C, T, E>) -> AsyncPipeline<C, T, E, M> {
        AsyncPipeline::from_table(self.0.fuse(Box::new(fused)))
    }
}

/// Calls the async closure `F`, and boxes its future as one that is `Send`.
type StartClosure<F, C, O> = for<'a> fn(&'a F, &'a mut C) -> BoxFuture<'a, O>;

/// An async closure that was written in `pipeline!`, as a pipe.
pub struct AsyncClosurePipe<F, C: ?Sized, O> {
    closure: F,
    start: StartClosure<F, C, O>,
}

impl<F: Send + Sync + 'static, C: ?Sized + 'static, O: 'static> AsyncPipeCode<C, Awaited>
    for AsyncClosurePipe<F, C, O>
{
    type Output = O;

    fn start<'a>(&'a self, context: &'a mut C) -> impl Future<Output = O> + Send + 'a {
        (self.start)(&self.closure, context)
    }
}
