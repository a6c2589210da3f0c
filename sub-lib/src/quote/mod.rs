//! The quote part.

#[doc(hidden)]
pub(crate) mod glue;
