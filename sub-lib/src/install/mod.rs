//! The install part.

#[doc(hidden)]
pub(crate) mod glue;
