//! The chain part.

#[doc(hidden)]
pub(crate) mod glue;
