//! The result types by which a sub in a library is known to be a pipe.

use std::convert::Infallible;

use super::output::{PipeOutput, Throwing};
use super::{Flow, PipelineError, Success, Thrown};

/// Tries the four results of a pipe, then those of a nested pipeline of each form and mode.
pub(super) trait ShapeSearch<T: 'static, E: 'static> {
    type Found;

    fn try_shape<O: Shape<T, E>>(&mut self) -> Option<Self::Found>;

    fn search(&mut self) -> Option<Self::Found> {
        (self.try_shape::<()>())
            .or_else(|| self.try_shape::<Result<(), E>>())
            .or_else(|| self.try_shape::<Flow<T>>())
            .or_else(|| self.try_shape::<Result<Flow<T>, E>>())
            .or_else(|| self.try_shape::<Result<Option<T>, E>>())
            .or_else(|| self.try_shape::<Result<Option<T>, PipelineError<E>>>())
            .or_else(|| self.try_shape::<Result<Option<Success<T>>, E>>())
            .or_else(|| self.try_shape::<Result<Option<Success<T>>, PipelineError<E>>>())
            .or_else(|| self.try_shape::<Result<Option<Infallible>, Thrown<T, E>>>())
            .or_else(|| self.try_shape::<Throwing<T, E>>())
    }
}

pub(super) trait Shape<T, E>: PipeOutput<T, E> + 'static {}

impl<T, E, O: PipeOutput<T, E> + 'static> Shape<T, E> for O {}
