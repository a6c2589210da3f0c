// The first definition of a link wins, so the README's links to files lead to the manual's modules here.
#![doc = include_str!("manual-links.md")]
#![doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
#![forbid(unsafe_code)]

mod chain;
mod defer;
mod error;
mod install;
mod library;
mod middleware;
mod pipeline;
mod quote;
mod sub;
#[cfg(feature = "tower")]
mod tower;
#[doc(hidden)]
mod trace;

// Its snippets need every feature, so the tests crate runs them.
#[cfg(all(doc, not(doctest)))]
pub mod manual;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use crate::chain::*;

pub use crate::defer::*;

pub use crate::error::{Error, ErrorKind};

pub use crate::install::*;

pub use crate::library::{Exporter, Lib, WeakLib};

pub use crate::middleware::*;

pub use crate::pipeline::*;

pub use crate::quote::*;

pub use crate::sub::{AnySub, BoxFuture, Sub};

#[cfg(feature = "tower")]
pub use crate::tower::*;
