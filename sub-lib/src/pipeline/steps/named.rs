//! A pipe's code together with its name.

use std::sync::Arc;

use crate::pipeline::results::PipeName;
use crate::sub::About;

/// Every place of the pipe in the order, the fused form and each clone of the pipeline share one of these.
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
