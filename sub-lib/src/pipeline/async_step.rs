//! What serves as a pipe of an `AsyncPipeline`, and how one is stored and run.
//!
//! A future and a plain result cannot share a blanket impl, so the parameter `K` tells them apart.
//! It is always inferred.

use std::future::{Ready, ready};
use std::marker::PhantomData;
use std::sync::Arc;

use super::error::Gap;
use super::output::{Absent, PipeOutput, Stop};
use super::step::{Code, Missing, Named};
use super::table::Stored;
use super::{Flow, PipeName, PipelineError, Thrown};
use crate::sub::About;
use crate::sub::glue::Never;
use crate::trace::{self, Kind};
use crate::{AnySub, BoxFuture, Sub};

/// An `async` function or [`Sub`] that takes `&mut C`, a nested [`AsyncPipeline`](crate::AsyncPipeline),
/// or any [`Pipe`](crate::Pipe).
///
/// An async closure that captures goes through [`sub!`](crate::sub!). `K` is always inferred. The trait
/// is sealed.
///
/// ```
/// use sub_lib::{AsyncPipe, AsyncPipeline};
///
/// fn only<K: 'static>(pipe: impl AsyncPipe<u32, (), String, K>) -> AsyncPipeline<u32, (), String> {
///     let mut pipeline = AsyncPipeline::new();
///     pipeline.set_order(["only"]).set_pipe("only", pipe);
///     pipeline
/// }
///
/// assert!(only(async |n: &mut u32| *n += 1).check().is_ok());
/// ```
#[diagnostic::on_unimplemented(
    message = "this is not a pipe over `{C}`",
    label = "expected a function that takes `&mut {C}`",
    note = "a pipe is a function, a closure, a `Sub` or another pipeline"
)]
pub trait AsyncPipe<C: ?Sized, T, E, K>: AsyncCode<C, K, Output: PipeOutput<T, E>> {}

impl<C: ?Sized, T, E, K, P: AsyncCode<C, K, Output: PipeOutput<T, E>>> AsyncPipe<C, T, E, K> for P {}

pub trait AsyncCode<C: ?Sized, K>: Send + Sync + 'static {
    type Output: 'static;

    fn start<'a>(&'a self, context: &'a mut C) -> impl Future<Output = Self::Output> + Send + 'a;

    /// As [`Code::gaps`].
    fn gaps(&self) -> Vec<Gap> {
        Vec::new()
    }

    /// As [`Code::original`].
    fn original(&self) -> Option<AnySub> {
        None
    }
}

/// The `K` of code that returns a future.
#[derive(Debug)]
pub enum Awaited {}

/// The `K` of code that returns its result at once.
#[derive(Debug)]
pub enum Immediate {}

/// Part of the `K` of a `Sub`.
#[derive(Debug)]
pub enum ViaSub {}

/// What calling a pipe gives: a future, or already its result.
#[diagnostic::on_unimplemented(
    message = "a pipe cannot return `{Self}`",
    label = "this pipe returns `{Self}`",
    note = "return `()`, `Result<(), E>`, `Flow<T>` or `Result<Flow<T>, E>`"
)]
pub trait Resolve<K> {
    /// The pipe's result.
    type Output;
    /// The pipe's own future, or one that is ready.
    type Future: Future<Output = Self::Output>;

    /// Makes it fit to be awaited.
    fn resolve(self) -> Self::Future;
}

#[diagnostic::do_not_recommend]
impl<F: Future> Resolve<Awaited> for F {
    type Output = F::Output;
    type Future = F;

    #[inline]
    fn resolve(self) -> F {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<O: Plain> Resolve<Immediate> for O {
    type Output = O;
    type Future = Ready<O>;

    #[inline]
    fn resolve(self) -> Ready<O> {
        ready(self)
    }
}

pub trait Plain {}

impl Plain for () {}
impl Plain for Never {}
impl<T> Plain for Flow<T> {}
impl<T, E> Plain for Result<T, E> {}

/// An `Fn(&'a mut C)` whose result may borrow the context. `AsyncFn` cannot promise a `Send` future.
pub trait Lend<'a, C: ?Sized, K> {
    type Output;
    type Future: Future<Output = Self::Output> + Send + 'a;

    fn lend(&self, context: &'a mut C) -> Self::Future;
}

impl<'a, C: ?Sized + 'a, K, R: Resolve<K>, F: Fn(&'a mut C) -> R + ?Sized> Lend<'a, C, K> for F
where
    R::Future: Send + 'a,
{
    type Output = R::Output;
    type Future = R::Future;

    #[inline]
    fn lend(&self, context: &'a mut C) -> R::Future {
        self(context).resolve()
    }
}

impl<C: ?Sized + 'static, K: 'static, O: 'static, F: Send + Sync + 'static> AsyncCode<C, (K, O)>
    for F
where
    F: for<'a> Lend<'a, C, K, Output = O>,
{
    type Output = O;

    #[inline]
    fn start<'a>(&'a self, context: &'a mut C) -> impl Future<Output = O> + Send + 'a {
        self.lend(context)
    }
}

impl<C: ?Sized + 'static, K: 'static, O: 'static, F: Send + Sync + ?Sized>
    AsyncCode<C, (ViaSub, K, O)> for Sub<F>
where
    F: for<'a> Lend<'a, C, K, Output = O>,
{
    type Output = O;

    #[inline]
    fn start<'a>(&'a self, context: &'a mut C) -> impl Future<Output = O> + Send + 'a {
        (**self).lend(context)
    }

    fn original(&self) -> Option<AnySub> {
        Some(self.into())
    }
}

impl<C: ?Sized> AsyncCode<C, Immediate> for Missing {
    type Output = Absent;

    fn start<'a>(&'a self, context: &'a mut C) -> impl Future<Output = Absent> + Send + 'a {
        ready(self.run(context))
    }
}

pub(super) type AsyncSignature<C, O> = dyn for<'a> Fn(&'a mut C) -> BoxFuture<'a, O> + Send + Sync;

/// A sub whose futures each hold a clone of `owner`, and run the code inside it.
pub(super) fn make_async_sub<C, K, P, Owner>(
    about: About,
    owner: Arc<Owner>,
    code: fn(&Owner) -> &P,
) -> Sub<AsyncSignature<C, P::Output>>
where
    C: ?Sized + Send + 'static,
    K: 'static,
    P: AsyncCode<C, K>,
    Owner: Send + Sync + 'static,
{
    let start: Arc<AsyncSignature<C, P::Output>> = Arc::new(move |context| {
        let owner = Arc::clone(&owner);
        Box::pin(async move { code(&owner).start(context).await })
    });
    Sub::from_parts(about, start, |start| Box::new(move |context| start(context)))
}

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
