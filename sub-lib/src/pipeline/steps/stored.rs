//! A pipe as the table holds it: its step, and the facts that no call needs.

use std::sync::Arc;

use crate::pipeline::pipes::PipeKind;
use crate::sub::AnySub;

/// `S` is a boxed step, plain or async.
#[derive(Clone)]
pub struct StoredPipe<S> {
    pub(super) step: S,
    pub(super) kind: PipeKind,
    /// `None` where it is not needed: the pipe is a sub, or is looked up at each call.
    pub(super) code: Option<Arc<dyn WrapsAsSub<S>>>,
}

/// Makes a sub of a pipe's code, under the pipe's own signature.
pub(super) trait WrapsAsSub<S>: Send + Sync {
    /// A plain pipeline's context may borrow, but that of a sub may not. Hence the bound.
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
