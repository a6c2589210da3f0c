//! How an `AsyncPipeline` stores and runs a pipe.

use std::marker::PhantomData;
use std::sync::Arc;

use super::named::NamedPipe;
use super::stored::{StoredPipe, WrapsAsSub};
use super::table::ErasedStep;
use crate::pipeline::pipes::{AsyncPipe, MissingPipe, make_async_sub};
use crate::pipeline::results::{PipeName, PipeOutput, PipelineError, Stop, Thrown};
use crate::sub::{AnySub, BoxFuture};
use crate::trace::{self, SpanKind};

/// Why an async call ends early, if it does. Unlike a [`Stop`] it owns the pipe's name, so that the
/// future which gives it has only one lifetime.
pub(crate) type EarlyEnd<T, E> = Option<Thrown<T, PipelineError<E>>>;

/// What an `AsyncPipeline` runs: one pipe, or several fused. The type of its future is still known,
/// so fusing needs no box.
pub trait AsyncPipeStep<C: ?Sized, T, E>: Clone + Send + Sync + 'static {
    fn ending(&self, context: &mut C) -> impl Future<Output = EarlyEnd<T, E>> + Send;
}

/// A [`NamedPipe`], with the `K` by which its code is an [`AsyncPipe`].
pub struct NamedAsyncPipe<P, K>(Arc<NamedPipe<P>>, PhantomData<fn() -> K>);

impl<P, K: 'static> NamedAsyncPipe<P, K> {
    pub(crate) fn new(name: PipeName, code: P) -> Self {
        Self(NamedPipe::new(name, code), PhantomData)
    }

    pub(crate) fn stored<C: ?Sized + Send + 'static, T: 'static, E: 'static>(
        self,
    ) -> StoredPipe<BoxedAsyncStep<C, T, E>>
    where
        P: AsyncPipe<C, T, E, K>,
    {
        StoredPipe {
            step: Box::new(self.clone()),
            kind: self.0.code.kind(),
            code: Some(Arc::new(self)),
        }
    }
}

impl<C, T, E, K: 'static, P: AsyncPipe<C, T, E, K>> WrapsAsSub<BoxedAsyncStep<C, T, E>>
    for NamedAsyncPipe<P, K>
where
    C: ?Sized + Send + 'static,
{
    fn wrap(self: Arc<Self>) -> AnySub {
        make_async_sub(self.0.about(), Arc::clone(&self.0), |pipe| &pipe.code).into()
    }
}

impl<P, K> Clone for NamedAsyncPipe<P, K> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0), PhantomData)
    }
}

impl<C, T: 'static, E: 'static, K: 'static, P: AsyncPipe<C, T, E, K>> AsyncPipeStep<C, T, E>
    for NamedAsyncPipe<P, K>
where
    C: ?Sized + Send + 'static,
{
    #[inline]
    fn ending(&self, context: &mut C) -> impl Future<Output = EarlyEnd<T, E>> + Send {
        let NamedPipe { name, code } = &*self.0;
        let run = async move { code.start(context).await.stop(name).map(Stop::into_thrown) };
        trace::instrument(SpanKind::Pipe, name, run)
    }
}

/// An [`AsyncPipeStep`] that boxes its future, and so can be a `dyn`.
pub trait DynAsyncStep<C: ?Sized, T, E>: Send + Sync {
    fn boxed_ending<'a>(&'a self, context: &'a mut C) -> BoxFuture<'a, EarlyEnd<T, E>>;
    fn boxed(&self) -> BoxedAsyncStep<C, T, E>;
}

/// A step as an `AsyncPipeline`'s table holds it.
pub(crate) type BoxedAsyncStep<C, T, E> = Box<dyn DynAsyncStep<C, T, E>>;

impl<C: ?Sized + 'static, T: 'static, E: 'static, S: AsyncPipeStep<C, T, E>> DynAsyncStep<C, T, E>
    for S
{
    fn boxed_ending<'a>(&'a self, context: &'a mut C) -> BoxFuture<'a, EarlyEnd<T, E>> {
        Box::pin(self.ending(context))
    }

    fn boxed(&self) -> BoxedAsyncStep<C, T, E> {
        Box::new(self.clone())
    }
}

impl<C: ?Sized, T, E> Clone for BoxedAsyncStep<C, T, E> {
    fn clone(&self) -> Self {
        (**self).boxed()
    }
}

impl<C: ?Sized + Send + 'static, T: 'static, E: 'static> ErasedStep for BoxedAsyncStep<C, T, E> {
    fn missing(name: PipeName) -> Self {
        Box::new(NamedAsyncPipe::new(name, MissingPipe))
    }
}
