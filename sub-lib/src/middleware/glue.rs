//! What `#[layer]` and `middleware!` expand to.

use std::marker::PhantomData;

pub use super::call::{
    AnyRequest, AsyncCall, AsyncLayerStep, DeclaredLayer, Depth, EndedList, Ending, LayerList,
    LayerStep, Link, NamedRequest, Outermost, RestOfStack, SyncCall, borrowed_next, end,
    owned_next,
};
pub use super::erase::{DynHandler, Erase, SpellsSignature, ThreadSafeStack};
pub use super::fused::{
    AsIs, AsyncClosureEndpoint, EndpointProbe, Expects, Feeds, LentClosure, LinkOnce, Signed,
    future, kept, list_of, sent, stack, start,
};
pub use super::middleware::{ClonedSetting, single};
use crate::support::Prefer;

/// A value of the type that a layer's author wrote for `next`, whose type arguments are still open.
pub struct WrittenNext<Written, Ours>(pub Written, pub PhantomData<Ours>);

impl<Ours> Prefer<WrittenNext<Ours, Ours>> {
    /// Gives this crate's type its arguments.
    pub fn infer(&self) {}
}

impl<Written, Ours> WrittenNext<Written, Ours> {
    /// Passes over another crate's type. Axum's `Next` has no arguments.
    pub fn infer(&self) {}
}
