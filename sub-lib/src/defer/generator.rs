//! The user's block, with its types erased.

use std::convert::Infallible;
use std::marker::PhantomData;
use std::sync::Arc;

use super::failure::{Describe, Failure};
use crate::sub::{AnySub, BoxFuture, Sub};
use crate::turn::GateLabel;

/// The outcome of one run of a generator.
type Generated = Result<AnySub, Failure>;

/// Makes the code of a `Sub<F>`. It may have to run again, so it is an `FnMut`.
pub struct Generator<F: ?Sized>(pub(super) ErasedGenerator, PhantomData<fn() -> Box<F>>);

/// A [`Generator`] without its signature, as a record keeps it.
pub(super) enum ErasedGenerator {
    Sync(Box<dyn FnMut(Arc<GateLabel>) -> Generated + Send>),
    Async(Box<dyn Attempt>),
}

/// Runs an async generator once. It stands in for `AsyncFnMut`, which cannot be a `dyn`.
pub(super) trait Attempt: Send {
    fn attempt(&mut self, sub: Arc<GateLabel>) -> BoxFuture<'_, Generated>;
}

/// Calls an async block. Only the macro's output, which sees the closure, knows the future to be `Send`.
type Start<G, F, E> = fn(&mut G, Arc<GateLabel>) -> BoxFuture<'_, Result<Sub<F>, E>>;

/// The user's async generator, with the functions that the macro wrote for it.
struct AsyncBlock<G, F: ?Sized + 'static, E> {
    block: G,
    start: Start<G, F, E>,
    describe: Describe<E>,
}

// When a block moves an outside variable, rustc cannot be given a message, but it quotes the line of
// the `FnMut` bound. So the advice stands on that line.
impl<F: ?Sized + Send + Sync + 'static> Generator<F> {
    pub fn new<E: 'static, G>(_: PhantomData<E>, mut block: G, describe: Describe<E>) -> Self
    where
        G: Send + 'static,
        G: FnMut(Arc<GateLabel>) -> Result<Sub<F>, E>, // List it in `quote_sub!`'s captures, or clone it in the generator.
    {
        Self(ErasedGenerator::Sync(Box::new(move |sub| erase(block(sub), describe))), PhantomData)
    }

    pub fn new_async<E: 'static, G>(
        _: PhantomData<E>,
        block: G,
        describe: Describe<E>,
        start: Start<G, F, E>,
    ) -> Self
    where
        G: Send + 'static,
        G: AsyncFnMut(Arc<GateLabel>) -> Result<Sub<F>, E>, // List it in `quote_sub!`'s captures, or clone it in the generator.
    {
        Self(ErasedGenerator::Async(Box::new(AsyncBlock { block, start, describe })), PhantomData)
    }
}

/// Tells a generator its error type before the block is checked.
pub fn error_of<E, R>(_: impl FnOnce(E) -> R) -> PhantomData<E> {
    PhantomData
}

/// The error type of a generator without `try`, in the form that [`error_of`] gives.
pub const NO_ERROR: PhantomData<Infallible> = PhantomData;

impl ErasedGenerator {
    pub(super) async fn run(&mut self, sub: Arc<GateLabel>) -> Generated {
        match self {
            Self::Sync(block) => block(sub),
            Self::Async(block) => block.attempt(sub).await,
        }
    }
}

impl<G: Send, F: ?Sized + Send + Sync, E: 'static> Attempt for AsyncBlock<G, F, E> {
    fn attempt(&mut self, sub: Arc<GateLabel>) -> BoxFuture<'_, Generated> {
        let (future, describe) = ((self.start)(&mut self.block, sub), self.describe);
        Box::pin(async move { erase(future.await, describe) })
    }
}

fn erase<F, E: 'static>(result: Result<Sub<F>, E>, describe: Describe<E>) -> Generated
where
    F: ?Sized + Send + Sync,
{
    result.map(AnySub::from).map_err(|error| Failure::new(error, describe))
}
