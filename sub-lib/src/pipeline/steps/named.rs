//! A pipe's code together with its name.

use std::sync::Arc;

use crate::pipeline::results::PipeName;
use crate::sub::About;

/// A pipe's code `P` under its name. It lives in an `Arc`, which the pipe's places in the order,
/// the fused step and all clones of the pipeline share.
pub struct NamedPipe<P> {
    pub(super) name: PipeName,
    pub(super) code: P,
}

impl<P> NamedPipe<P> {
    pub(crate) fn new(name: PipeName, code: P) -> Arc<Self> {
        Arc::new(Self { name, code })
    }

    /// Describes the sub that is made of this pipe. A function keeps its own path as its name.
    pub(super) fn about(&self) -> About {
        About::at_caller().named(&self.name).named_after(&self.code)
    }
}
