//! The pipelines that can be edited at run time, and the builder that `pipeline!` makes them with.

mod async_pipeline;
mod builder;
mod editing;
mod installing;
mod pipeline;

pub use async_pipeline::AsyncPipeline;
pub use builder::{Then, async_builder, builder};
pub use pipeline::Pipeline;
