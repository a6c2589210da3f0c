//! Writes the output that several macros need.
//!
//! Most macros end in a `Sub`. [`dyn_type`] writes its type, [`origin`] its description and
//! [`make`] the expression that builds it. [`deferred`] holds what `defer_sub!` and `quote_sub!`
//! have in common, and [`with_data`] what `#[install]` and `sub!` have.

pub(crate) mod deferred;
pub(crate) mod make;
pub(crate) mod name;
pub(crate) mod origin;
pub(crate) mod parameters;
pub(crate) mod placement;
pub(crate) mod serial;
pub(crate) mod with_data;

mod dyn_type;
mod stage_adapter;
