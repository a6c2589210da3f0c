//! What `#[install(invoke)]` and `#[install(schema)]` expand to.

pub use super::bytes::ByteBuffer;
pub use super::failure::{NoResult, Returning, borrowing_error, error_kind, reply};
pub use super::invocation::{Invocation, Invoker, Started};
pub use super::lending::{context_type, exclusive_need, shared_need};
pub use super::referent::Referent;
#[cfg(feature = "schema")]
pub use super::schema::ShownDefault;
