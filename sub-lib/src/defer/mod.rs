//! Subs that are built on their first call.

#[doc(hidden)]
mod failure;
#[doc(hidden)]
mod generator;
#[doc(hidden)]
pub(crate) mod glue;
mod handle;
mod info;
mod macros;
#[doc(hidden)]
mod record;
#[doc(hidden)]
mod registry;
mod undefer;

pub use handle::SubHandle;
pub use info::{DeferInfo, defer_info};
pub use undefer::{
    undefer_all, undefer_all_async, undefer_package, undefer_package_async, undefer_sub,
    undefer_sub_async,
};
