//! A pipe as the table holds it: its step, and the facts that no call needs.

use std::sync::Arc;

use crate::pipeline::pipes::PipeKind;
use crate::sub::AnySub;

/// A pipe's boxed step `S`, plain or async, with what `check` and `save_to_package` need to know of
/// it.
#[derive(Clone)]
pub struct StoredPipe<S> {
    pub(super) step: S,
    pub(super) kind: PipeKind,
    /// The means to make a sub of the pipe. It may be `None` if the pipe is a sub already, or is
    /// looked up at each call.
    pub(super) code: Option<Arc<dyn WrapsAsSub<S>>>,
}

/// Makes a sub of a pipe's code, under the pipe's own signature.
pub(super) trait WrapsAsSub<S>: Send + Sync {
    /// A plain pipeline's context may borrow, but that of a sub may not. So `'static` is asked for
    /// only here.
    fn wrap(self: Arc<Self>) -> AnySub
    where
        S: 'static;
}

impl<S> StoredPipe<S> {
    /// The pipe as a sub, for saving it in a library.
    pub(super) fn to_sub(&self) -> Option<AnySub>
    where
        S: 'static,
    {
        match &self.kind {
            PipeKind::Sub(sub) => Some(sub.clone()),
            _ => Some(self.code.clone()?.wrap()),
        }
    }
}
