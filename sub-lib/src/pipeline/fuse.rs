//! How the value form of `pipeline!` builds a pipeline whose call is one straight line.
//!
//! Each pipe is entered in the table, and also handed back with its type intact. The macro joins
//! those in a balanced tree of [`Then`], so that types nest only logarithmically.

use std::fmt;
use std::sync::Arc;

use super::async_pipe::AsyncCode;
use super::async_step::{AsyncNamed, AsyncStep, BoxedAsyncStep, Ending, erase};
use super::output::Stop;
use super::pipe::Missing;
use super::resolve::{Awaited, Immediate};
use super::step::{BoxedStep, Named, Step};
use super::table::Table;
use super::{AsyncPipe, AsyncPipeline, Pipe, PipeName, Pipeline, PipelineError};
use crate::BoxFuture;

/// Runs `A`, and `B` unless `A` ends the call.
#[derive(Clone, Debug)]
pub struct Then<A, B>(pub A, pub B);

impl<C: ?Sized, T, E, A: Step<C, T, E> + Clone + 'static, B: Step<C, T, E> + Clone + 'static>
    Step<C, T, E> for Then<A, B>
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

impl<C: ?Sized + Send, T, E, A: AsyncStep<C, T, E>, B: AsyncStep<C, T, E>> AsyncStep<C, T, E>
    for Then<A, B>
{
    #[inline]
    async fn ending(&self, context: &mut C) -> Ending<T, E> {
        if let Some(thrown) = self.0.ending(context).await {
            return Some(thrown);
        }
        self.1.ending(context).await
    }
}

pub struct Builder<S>(Table<S>);

/// Starts a `Pipeline`.
pub fn builder<C: ?Sized, T, E>() -> Builder<BoxedStep<C, T, E>> {
    Builder(Table::new())
}

/// Starts an `AsyncPipeline`.
pub fn async_builder<C: ?Sized, T, E>() -> Builder<BoxedAsyncStep<C, T, E>> {
    Builder(Table::new())
}

impl<S> Builder<S> {
    /// Gives an earlier pipe one more place.
    pub fn again<P: Clone>(&mut self, name: &'static str, earlier: &P) -> P {
        self.0.push(PipeName::written(name), None);
        earlier.clone()
    }
}

impl<C: ?Sized, T: 'static, E: 'static> Builder<BoxedStep<C, T, E>> {
    pub fn pipe<P: Pipe<C, T, E>>(&mut self, name: &'static str, code: P) -> Arc<Named<P>> {
        let step = Named::new(PipeName::written(name), code);
        self.0.push(PipeName::written(name), Some(Box::new(step.clone())));
        step
    }

    pub fn missing(&mut self, name: &'static str) -> Arc<Named<Missing>> {
        self.again(name, &Named::new(PipeName::written(name), Missing))
    }

    /// Lets a closure's parameter be inferred.
    pub fn closure<O, F: Fn(&mut C) -> O>(&self, closure: F) -> F {
        closure
    }

    pub fn finish<M>(self, fused: impl Step<C, T, E> + 'static) -> Pipeline<C, T, E, M> {
        Pipeline::from_table(self.0.fuse(Box::new(fused)))
    }
}

impl<C: ?Sized + Send + 'static, T: 'static, E: 'static> Builder<BoxedAsyncStep<C, T, E>> {
    pub fn pipe<K: 'static, P: AsyncPipe<C, T, E, K>>(
        &mut self,
        name: &'static str,
        code: P,
    ) -> AsyncNamed<P, K> {
        let step = AsyncNamed::new(PipeName::written(name), code);
        self.0.push(PipeName::written(name), Some(erase(step.clone())));
        step
    }

    pub fn missing(&mut self, name: &'static str) -> AsyncNamed<Missing, Immediate> {
        self.again(name, &AsyncNamed::new(PipeName::written(name), Missing))
    }

    /// Makes a pipe of an async closure. Only code that knows the closure's type can prove its future
    /// `Send`, so the macro passes `start`, which is `|closure, context| Box::pin(closure(context))`.
    pub fn closure<O, F: AsyncFn(&mut C) -> O>(
        &self,
        closure: F,
        start: Start<F, C, O>,
    ) -> Lending<F, C, O> {
        Lending { closure, start }
    }

    pub fn finish<M>(self, fused: impl AsyncStep<C, T, E>) -> AsyncPipeline<C, T, E, M> {
        AsyncPipeline::from_table(self.0.fuse(erase(fused)))
    }
}

type Start<F, C, O> = for<'a> fn(&'a F, &'a mut C) -> BoxFuture<'a, O>;

pub struct Lending<F, C: ?Sized, O> {
    closure: F,
    start: Start<F, C, O>,
}

impl<F: Send + Sync + 'static, C: ?Sized + 'static, O: 'static> AsyncCode<C, Awaited>
    for Lending<F, C, O>
{
    type Output = O;

    fn start<'a>(&'a self, context: &'a mut C) -> impl Future<Output = O> + Send + 'a {
        (self.start)(&self.closure, context)
    }
}

impl<S> fmt::Debug for Builder<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.debug_as("Builder", f)
    }
}

impl<F, C: ?Sized, O> fmt::Debug for Lending<F, C, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lending").finish_non_exhaustive()
    }
}
