//! The result types by which a sub in a library is known to be a pipe.

use std::convert::Infallible;

use crate::pipeline::on_success::ThrowingResult;
use crate::pipeline::results::{Flow, PipeOutput, PipelineError, Success, Thrown};

/// Finds a sub's result type by trial, since an `AnySub` can only be downcast to an exact
/// signature. `search` calls `try_result` with the four results of a pipe, and then with those of a
/// nested pipeline of each form and mode, until one fits.
pub(crate) trait SignatureSearch<T: 'static, E: 'static> {
    type Found;

    fn try_result<O: PipeOutput<T, E> + 'static>(&mut self) -> Option<Self::Found>;

    fn search(&mut self) -> Option<Self::Found> {
        (self.try_result::<()>())
            .or_else(|| self.try_result::<Result<(), E>>())
            .or_else(|| self.try_result::<Flow<T>>())
            .or_else(|| self.try_result::<Result<Flow<T>, E>>())
            .or_else(|| self.try_result::<Result<Option<T>, E>>())
            .or_else(|| self.try_result::<Result<Option<T>, PipelineError<E>>>())
            .or_else(|| self.try_result::<Result<Option<Success<T>>, E>>())
            .or_else(|| self.try_result::<Result<Option<Success<T>>, PipelineError<E>>>())
            .or_else(|| self.try_result::<Result<Option<Infallible>, Thrown<T, E>>>())
            .or_else(|| self.try_result::<ThrowingResult<T, E>>())
    }
}
