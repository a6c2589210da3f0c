//! What `#[layer]` and `middleware!` expand to.

pub use super::call::{
    AnyRequest, AsyncCall, AsyncLayerStep, DeclaredLayer, Depth, EndedList, Ending, LayerList,
    LayerStep, Link, NamedRequest, Outermost, RestOfStack, SyncCall, around, borrowed_next, end,
    owned_next,
};
pub use super::erase::{DynHandler, Erase, SpellsSignature, ThreadSafeStack};
pub use super::fused::{
    AsIs, AsyncClosureEndpoint, EndpointProbe, Expects, Feeds, LinkOnce, Signed, future, list_of,
    stack, start,
};
pub use super::middleware::{ClonedSetting, single};
