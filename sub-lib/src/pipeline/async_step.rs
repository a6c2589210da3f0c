//! How an `AsyncPipeline` stores and runs a pipe.

use std::marker::PhantomData;
use std::sync::Arc;

use super::async_pipe::make_async_sub;
use super::error::Gap;
use super::output::{PipeOutput, Stop};
use super::pipe::Missing;
use super::step::Named;
use super::table::Stored;
use super::{AsyncPipe, PipeName, PipelineError, Thrown};
use crate::trace::{self, Kind};
use crate::{AnySub, BoxFuture};

/// Why an async call ends early, if it does. It owns its name, so that a future has one lifetime.
pub(super) type Ending<T, E> = Option<Thrown<T, PipelineError<E>>>;

/// One async pipe, or several fused, with the type of its future still known.
pub trait AsyncStep<C: ?Sized, T, E>: Clone + Send + Sync + 'static {
    fn ending(&self, context: &mut C) -> impl Future<Output = Ending<T, E>> + Send;

    fn gaps(&self) -> Vec<Gap> {
        Vec::new()
    }

    /// The pipe as a sub of its own signature, if it can be one.
    fn to_sub(&self) -> Option<AnySub> {
        None
    }
}

#[derive(Debug)]
pub struct AsyncNamed<P, K>(Arc<Named<P>>, PhantomData<fn() -> K>);

impl<P, K> AsyncNamed<P, K> {
    pub(super) fn new(name: PipeName, code: P) -> Self {
        Self(Named::new(name, code), PhantomData)
    }
}

impl<P, K> Clone for AsyncNamed<P, K> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0), PhantomData)
    }
}

impl<C, T: 'static, E: 'static, K: 'static, P: AsyncPipe<C, T, E, K>> AsyncStep<C, T, E>
    for AsyncNamed<P, K>
where
    C: ?Sized + Send + 'static,
{
    #[inline]
    fn ending(&self, context: &mut C) -> impl Future<Output = Ending<T, E>> + Send {
        let Named { name, code } = &*self.0;
        let run = async move { code.start(context).await.stop(name).map(Stop::into_thrown) };
        trace::instrument(Kind::Pipe, name, run)
    }

    fn gaps(&self) -> Vec<Gap> {
        self.0.code.gaps()
    }

    fn to_sub(&self) -> Option<AnySub> {
        let wrap = || make_async_sub(self.0.about(), Arc::clone(&self.0), |pipe| &pipe.code).into();
        Some(self.0.code.original().unwrap_or_else(wrap))
    }
}

/// An [`AsyncStep`] of any type.
pub trait AnyAsyncStep<C: ?Sized, T, E>: Send + Sync {
    fn boxed_ending<'a>(&'a self, context: &'a mut C) -> BoxFuture<'a, Ending<T, E>>;
    fn boxed(&self) -> BoxedAsyncStep<C, T, E>;
    fn boxed_gaps(&self) -> Vec<Gap>;
    fn boxed_sub(&self) -> Option<AnySub>;
}

pub(super) type BoxedAsyncStep<C, T, E> = Box<dyn AnyAsyncStep<C, T, E>>;

impl<C: ?Sized + 'static, T: 'static, E: 'static, S: AsyncStep<C, T, E>> AnyAsyncStep<C, T, E>
    for Erased<S>
{
    fn boxed_ending<'a>(&'a self, context: &'a mut C) -> BoxFuture<'a, Ending<T, E>> {
        Box::pin(self.0.ending(context))
    }

    fn boxed(&self) -> BoxedAsyncStep<C, T, E> {
        erase(self.0.clone())
    }

    fn boxed_gaps(&self) -> Vec<Gap> {
        self.0.gaps()
    }

    fn boxed_sub(&self) -> Option<AnySub> {
        self.0.to_sub()
    }
}

struct Erased<S>(S);

pub(super) fn erase<C: ?Sized + 'static, T: 'static, E: 'static>(
    step: impl AsyncStep<C, T, E>,
) -> BoxedAsyncStep<C, T, E> {
    Box::new(Erased(step))
}

impl<C: ?Sized, T, E> Clone for BoxedAsyncStep<C, T, E> {
    fn clone(&self) -> Self {
        self.boxed()
    }
}

impl<C: ?Sized + Send + 'static, T: 'static, E: 'static> Stored for BoxedAsyncStep<C, T, E> {
    fn missing(name: PipeName) -> Self {
        erase(AsyncNamed::new(name, Missing))
    }

    fn gaps(&self) -> Vec<Gap> {
        self.boxed_gaps()
    }
}
