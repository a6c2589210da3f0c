//! A namespace of subs, and calls by name.

#[cfg(feature = "invoke")]
mod attached;
#[cfg(feature = "rmcp3")]
mod digest;
mod exporter;
mod faults;
mod fork;
#[doc(hidden)]
pub(crate) mod glue;
mod index;
#[doc(hidden)]
mod infer;
mod key;
mod library;
mod listing;
mod macros;
mod names;
mod table;
mod weak;

pub use exporter::Exporter;
pub(crate) use faults::conflict;
pub(crate) use fork::tied;
pub use library::{Lib, OnTaken};
pub(crate) use table::Entry;
pub use weak::WeakLib;
