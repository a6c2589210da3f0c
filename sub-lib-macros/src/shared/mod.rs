//! x

pub(crate) mod deferred;
pub(crate) mod make;
pub(crate) mod origin;
pub(crate) mod parameters;
pub(crate) mod serial;

mod dyn_type;
mod stage_adapter;
