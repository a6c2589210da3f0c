//! x

pub(crate) mod argument_use;
pub(crate) mod check;
pub(crate) mod expand;
pub(crate) mod generated;
