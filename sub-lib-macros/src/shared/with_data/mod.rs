//! What `#[install]` and `sub!` write so that data can fill a function's parameters.
//!
//! [`arg`] reads one `#[arg(..)]`, and [`parameter`] all of a signature's. [`notes`] writes what a chain
//! spec needs of them. Under `invoke` or `schema`, which [`access`] reads, `invoker` writes the call.

mod access;
mod arg;
#[cfg(any(test, feature = "invoke"))]
mod invoker;
mod notes;
mod parameter;

pub(crate) use access::DataAccess;
pub(crate) use arg::{ArgOptions, is_ours};
#[cfg(any(test, feature = "invoke"))]
pub(crate) use invoker::Callee;
pub(crate) use parameter::Parameters;
