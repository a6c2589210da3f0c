//! The pipeline part.

#[doc(hidden)]
pub(crate) mod glue;
