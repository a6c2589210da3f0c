//! What `invoke` and `schema` expand to, in `#[install]` and in `sub!`.

pub use super::bytes::ByteBuffer;
pub use super::closure::{invocable, start_closure};
#[cfg(feature = "schema")]
pub use super::describing::ShownDefault;
pub use super::failure::{NoResult, Returning, borrowing_error, error_kind, reply};
pub use super::invocation::{Invocation, Invoker, Started};
pub use super::lending::{context_type, exclusive_need, shared_need};
pub use super::referent::Referent;
pub use crate::data::Gathering;
