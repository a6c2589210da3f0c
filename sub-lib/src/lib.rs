// The first definition of a link wins, so the README's links to files lead to the manual's modules here.
#![doc = include_str!("manual-links.md")]
// The README's example needs a feature, so the tests crate runs it.
#![cfg_attr(not(doctest), doc = include_str!(concat!("../", env!("CARGO_PKG_README"))))]
#![forbid(unsafe_code)]

#[cfg(feature = "axum")]
mod axum;
mod chain;
#[cfg(feature = "serde")]
mod data;
mod defer;
mod error;
mod install;
#[cfg(feature = "invoke")]
mod invoke;
mod library;
mod middleware;
mod pipeline;
mod quote;
#[cfg(feature = "rmcp3")]
pub mod rmcp3;
mod sub;
mod support;
#[cfg(feature = "tower")]
mod tower;
#[doc(hidden)]
mod trace;
mod turn;

// Its snippets need every feature, so the tests crate runs them.
#[cfg(all(doc, not(doctest)))]
pub mod manual;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

#[cfg(feature = "axum")]
pub use crate::axum::AxumLayer;
pub use crate::chain::{Chain, Stage, StageOptions, StageSpec};
pub use crate::defer::{
    DeferInfo, SubHandle, defer_info, undefer_all, undefer_all_async, undefer_package,
    undefer_package_async, undefer_sub, undefer_sub_async,
};
pub use crate::error::{Error, ErrorKind};
pub use crate::install::{Installer, TypedLib, check, install, packages};
#[cfg(feature = "invoke")]
pub use crate::invoke::{Args, InvokeContext, Parameter, Reply};
pub use crate::library::{Exporter, Lib, WeakLib};
pub use crate::middleware::{
    AsyncHandler, Handler, Middler, MiddlerEndpoint, MiddlerLayer, Middleware, Next, OwnedNext,
    Stack, layer,
};
pub use crate::pipeline::{
    AsyncPipe, AsyncPipeline, Flow, Pipe, PipeName, Pipeline, PipelineError, Success, Thrown,
    on_success,
};
pub use crate::quote::{QuoteInfo, quoted_from_sub, unquote_sub};
pub use crate::sub::{AnySub, BoxFuture, Sub};
#[cfg(feature = "tower")]
pub use crate::tower::{TowerLayer, TowerService};
