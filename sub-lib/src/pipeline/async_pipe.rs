//! What serves as a pipe of an `AsyncPipeline`.

use std::future::ready;
use std::sync::Arc;

use super::error::Gap;
use super::output::{Absent, PipeOutput};
use super::pipe::{Code, Missing};
use super::resolve::{Immediate, Resolve};
use crate::sub::About;
use crate::{AnySub, BoxFuture, Sub};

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

/// Part of the `K` of a `Sub`.
#[derive(Debug)]
pub enum ViaSub {}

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
