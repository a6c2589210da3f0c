//! How a `Pipeline` stores and runs a pipe.

use std::sync::Arc;

use super::error::Gap;
use super::output::{PipeOutput, Stop};
use super::pipe::{Missing, make_sub};
use super::table::Stored;
use super::{Pipe, PipeName, PipelineError};
use crate::AnySub;
use crate::sub::About;
use crate::trace::{self, Kind};

/// One pipe, or several fused.
pub trait Step<C: ?Sized, T, E>: Send + Sync {
    /// Whether the call ends here, with the reason put in `stop`. A `bool` returns in a register,
    /// however large `T` and `E` are.
    fn stops<'a>(
        &'a self,
        context: &mut C,
        stop: &mut Option<Stop<'a, T, PipelineError<E>>>,
    ) -> bool;

    fn boxed(&self) -> BoxedStep<C, T, E>;

    fn gaps(&self) -> Vec<Gap> {
        Vec::new()
    }

    /// The pipe as a sub of its own signature, if it can be one.
    fn to_sub(&self) -> Option<AnySub>
    where
        C: 'static,
    {
        None
    }
}

/// A `Box` around the shared code, since a call through an `Arc<dyn _>` must first compute its offset.
pub(super) type BoxedStep<C, T, E> = Box<dyn Step<C, T, E>>;

/// Runs the steps until one ends the call.
///
/// Unrolled, which pays for the test after each step, and gives the processor more call sites to predict.
pub(super) fn any_stops<'a, C: ?Sized, T, E>(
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

/// Code under its name. All its places in the order, the fused form and every clone share it.
#[derive(Debug)]
pub struct Named<P> {
    pub(super) name: PipeName,
    pub(super) code: P,
}

impl<P> Named<P> {
    pub(super) fn new(name: PipeName, code: P) -> Arc<Self> {
        Arc::new(Self { name, code })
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

    /// Describes the sub that is made of this pipe: a function keeps its path.
    pub(super) fn about(&self) -> About {
        About::at_caller().named(&self.name).named_after(&self.code)
    }
}

impl<C: ?Sized, T: 'static, E: 'static, P: Pipe<C, T, E>> Step<C, T, E> for Arc<Named<P>> {
    #[inline]
    fn stops<'a>(
        &'a self,
        context: &mut C,
        stop: &mut Option<Stop<'a, T, PipelineError<E>>>,
    ) -> bool {
        let _span = trace::enter(Kind::Pipe, &self.name);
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

    fn gaps(&self) -> Vec<Gap> {
        self.code.gaps()
    }

    fn to_sub(&self) -> Option<AnySub>
    where
        C: 'static,
    {
        let pipe = self.clone();
        let wrap = || make_sub(self.about(), move |context: &mut C| pipe.code.run(context)).into();
        Some(self.code.original().unwrap_or_else(wrap))
    }
}

impl<C: ?Sized, T: 'static, E: 'static> Clone for BoxedStep<C, T, E> {
    fn clone(&self) -> Self {
        self.boxed()
    }
}

impl<C: ?Sized, T: 'static, E: 'static> Stored for BoxedStep<C, T, E> {
    fn missing(name: PipeName) -> Self {
        Box::new(Named::new(name, Missing))
    }

    fn gaps(&self) -> Vec<Gap> {
        Step::gaps(&**self)
    }
}
