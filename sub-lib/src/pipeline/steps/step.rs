//! How a `Pipeline` stores and runs a pipe.

use std::sync::Arc;

use super::named::NamedPipe;
use super::stored::{StoredPipe, WrapsAsSub};
use super::table::ErasedStep;
use crate::pipeline::pipes::{MissingPipe, Pipe, make_sub};
use crate::pipeline::results::{PipeName, PipeOutput, PipelineError, Stop};
use crate::sub::AnySub;
use crate::trace::{self, SpanKind};

/// What a `Pipeline` runs: one pipe, or several that `pipeline!` has *fused* into one step with no
/// indirect call between them.
pub trait PipeStep<C: ?Sized, T, E>: Send + Sync {
    /// Whether the call ends here, with the reason put in `stop`. A `bool` returns in a register,
    /// however large `T` and `E` are.
    fn stops<'a>(
        &'a self,
        context: &mut C,
        stop: &mut Option<Stop<'a, T, PipelineError<E>>>,
    ) -> bool;

    fn boxed(&self) -> BoxedStep<C, T, E>;
}

/// A `Box` around the shared code, since a call through an `Arc<dyn _>` must first compute its offset.
pub(crate) type BoxedStep<C, T, E> = Box<dyn PipeStep<C, T, E>>;

/// Runs the steps until one ends the call.
///
/// Unrolled, which pays for the test after each step, and gives the processor more call sites to predict.
pub(crate) fn any_stops<'a, C: ?Sized, T, E>(
    mut steps: &'a [BoxedStep<C, T, E>],
    context: &mut C,
    stop: &mut Option<Stop<'a, T, PipelineError<E>>>,
) -> bool {
    let mut stops = |step: &'a BoxedStep<C, T, E>| step.stops(context, stop);
    while let [a, b, c, d, rest @ ..] = steps {
        if stops(a) || stops(b) || stops(c) || stops(d) {
            return true;
        }
        steps = rest;
    }
    steps.iter().any(stops)
}

impl<P> NamedPipe<P> {
    pub(crate) fn stored<C: ?Sized, T: 'static, E: 'static>(
        self: Arc<Self>,
    ) -> StoredPipe<BoxedStep<C, T, E>>
    where
        P: Pipe<C, T, E>,
    {
        StoredPipe { step: Box::new(Arc::clone(&self)), kind: self.code.kind(), code: Some(self) }
    }

    /// Out of line, so that a pipe that lets the call go on saves no registers for it.
    #[cold]
    #[inline(never)]
    fn record<'a, T, E>(
        &'a self,
        output: impl PipeOutput<T, E>,
        stop: &mut Option<Stop<'a, T, PipelineError<E>>>,
    ) {
        *stop = output.stop(&self.name);
    }
}

impl<C: ?Sized, T: 'static, E: 'static, P: Pipe<C, T, E>> PipeStep<C, T, E> for Arc<NamedPipe<P>> {
    #[inline]
    fn stops<'a>(
        &'a self,
        context: &mut C,
        stop: &mut Option<Stop<'a, T, PipelineError<E>>>,
    ) -> bool {
        let _span = trace::enter(SpanKind::Pipe, &self.name);
        let output = self.code.run(context);
        if !output.ends() {
            return false;
        }
        self.record(output, stop);
        true
    }

    fn boxed(&self) -> BoxedStep<C, T, E> {
        Box::new(self.clone())
    }
}

impl<C: ?Sized, T, E, P: Pipe<C, T, E>> WrapsAsSub<BoxedStep<C, T, E>> for NamedPipe<P> {
    fn wrap(self: Arc<Self>) -> AnySub
    where
        BoxedStep<C, T, E>: 'static,
    {
        make_sub(self.about(), move |context: &mut C| self.code.run(context)).into()
    }
}

impl<C: ?Sized, T: 'static, E: 'static> Clone for BoxedStep<C, T, E> {
    fn clone(&self) -> Self {
        self.boxed()
    }
}

impl<C: ?Sized, T: 'static, E: 'static> ErasedStep for BoxedStep<C, T, E> {
    fn missing(name: PipeName) -> Self {
        Box::new(NamedPipe::new(name, MissingPipe))
    }
}
