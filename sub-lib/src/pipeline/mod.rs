//! Named steps that share a context, and can be swapped at run time.

mod async_pipe;
mod async_step;
mod asynchronous;
mod blocking;
mod editing;
mod error;
mod flow;
mod fuse;
pub(crate) mod glue;
mod installing;
mod item;
mod macros;
mod name;
pub mod on_success;
mod output;
mod package;
mod pipe;
mod resolve;
mod shapes;
mod step;
mod table;

pub use async_pipe::AsyncPipe;
pub use asynchronous::AsyncPipeline;
pub use blocking::Pipeline;
pub use error::PipelineError;
pub use flow::{Flow, Success, Thrown};
pub use name::PipeName;
pub use pipe::Pipe;
