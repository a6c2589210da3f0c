//! What serves as a pipe of an `AsyncPipeline`.

use std::future::ready;
use std::sync::Arc;

use super::pipe::{MissingPipe, PipeKind};
use super::resolve::{Immediate, Resolve};
use crate::pipeline::results::{NoCode, PipeOutput};
use crate::sub::{About, BoxFuture, Sub};

/// A [`Pipe`](crate::Pipe)'s counterpart: an `async` or plain function, closure or [`Sub`] that takes
/// `&mut C`, or a nested pipeline of either kind.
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
pub trait AsyncPipe<C: ?Sized, T, E, K>: AsyncPipeCode<C, K, Output: PipeOutput<T, E>> {}

impl<C: ?Sized, T, E, K, P: AsyncPipeCode<C, K, Output: PipeOutput<T, E>>> AsyncPipe<C, T, E, K>
    for P
{
}

/// The sealed part of [`AsyncPipe`]. `K` keeps the impls apart, since one type could be several kinds of pipe.
pub trait AsyncPipeCode<C: ?Sized, K>: Send + Sync + 'static {
    type Output: 'static;

    fn start<'a>(&'a self, context: &'a mut C) -> impl Future<Output = Self::Output> + Send + 'a;

    fn kind(&self) -> PipeKind {
        PipeKind::Function
    }
}

/// Marks the `K` of a pipe that is a `Sub`, to keep its impl apart from that for functions.
pub enum ViaSub {}

/// An `Fn(&'a mut C)` whose result may borrow the context. `AsyncFn` cannot promise a `Send` future.
pub trait BorrowsContext<'a, C: ?Sized, K> {
    type Output;
    type Future: Future<Output = Self::Output> + Send + 'a;

    fn lend(&self, context: &'a mut C) -> Self::Future;
}

impl<'a, C: ?Sized + 'a, K, R: Resolve<K>, F: Fn(&'a mut C) -> R + ?Sized> BorrowsContext<'a, C, K>
    for F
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

impl<C: ?Sized + 'static, K: 'static, O: 'static, F: Send + Sync + 'static> AsyncPipeCode<C, (K, O)>
    for F
where
    F: for<'a> BorrowsContext<'a, C, K, Output = O>,
{
    type Output = O;

    #[inline]
    fn start<'a>(&'a self, context: &'a mut C) -> impl Future<Output = O> + Send + 'a {
        self.lend(context)
    }
}

impl<C: ?Sized + 'static, K: 'static, O: 'static, F: Send + Sync + ?Sized>
    AsyncPipeCode<C, (ViaSub, K, O)> for Sub<F>
where
    F: for<'a> BorrowsContext<'a, C, K, Output = O>,
{
    type Output = O;

    #[inline]
    fn start<'a>(&'a self, context: &'a mut C) -> impl Future<Output = O> + Send + 'a {
        (**self).lend(context)
    }

    fn kind(&self) -> PipeKind {
        PipeKind::Sub(self.into())
    }
}

impl<C: ?Sized> AsyncPipeCode<C, Immediate> for MissingPipe {
    type Output = NoCode;

    fn start<'a>(&'a self, _: &'a mut C) -> impl Future<Output = NoCode> + Send + 'a {
        ready(NoCode)
    }
}

/// The `dyn Fn` type of an async sub that is a pipe with the result `O`.
pub(crate) type AsyncPipeSignature<C, O> =
    dyn for<'a> Fn(&'a mut C) -> BoxFuture<'a, O> + Send + Sync;

/// A sub whose futures each hold a clone of `owner`, and run the code inside it.
pub(crate) fn make_async_sub<C, K, P, Owner>(
    about: About,
    owner: Arc<Owner>,
    code: fn(&Owner) -> &P,
) -> Sub<AsyncPipeSignature<C, P::Output>>
where
    C: ?Sized + Send + 'static,
    K: 'static,
    P: AsyncPipeCode<C, K>,
    Owner: Send + Sync + 'static,
{
    let start: Arc<AsyncPipeSignature<C, P::Output>> = Arc::new(move |context| {
        let owner = Arc::clone(&owner);
        Box::pin(async move { code(&owner).start(context).await })
    });
    Sub::from_parts(about, start, |start| Box::new(move |context| start(context)))
}
