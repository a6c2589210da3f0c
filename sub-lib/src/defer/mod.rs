//! The defer part.

#[doc(hidden)]
pub(crate) mod glue;
