//! A namespace of subs, and calls by name.

mod exporter;
mod faults;
#[doc(hidden)]
pub(crate) mod glue;
mod handle;
#[doc(hidden)]
mod infer;
mod key;
mod listing;
mod macros;
mod names;
mod table;
mod weak;

pub use exporter::Exporter;
pub(crate) use faults::conflict;
pub use handle::Lib;
pub use handle::OnTaken;
pub(crate) use table::Entry;
pub use weak::WeakLib;
