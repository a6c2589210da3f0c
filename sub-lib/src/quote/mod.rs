//! Subs that carry their source.

#[doc(hidden)]
pub(crate) mod glue;
mod info;
mod macros;

pub use info::{QuoteInfo, quoted_from_sub, unquote_sub};
