//! The middleware part.

#[doc(hidden)]
pub(crate) mod glue;
