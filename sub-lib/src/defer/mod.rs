//! Subs that are built on their first call.

#[doc(hidden)]
mod failure;
mod generation;
#[doc(hidden)]
mod generator;
#[doc(hidden)]
pub(crate) mod glue;
mod info;
#[doc(hidden)]
mod items;
mod macros;
#[doc(hidden)]
mod record;
mod sub_handle;
mod undefer;

pub use info::{DeferInfo, defer_info};
pub use sub_handle::SubHandle;
pub use undefer::{
    undefer_all, undefer_all_async, undefer_package, undefer_package_async, undefer_sub,
    undefer_sub_async,
};
