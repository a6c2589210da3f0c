//! What a pipe may return, and how a call reports success and failure.

mod conversions;
mod error;
mod flow;
mod name;
mod stop;

pub(super) use conversions::{NoCode, PipeOutput};
pub(super) use error::Gap;
pub use error::PipelineError;
pub use flow::{Flow, Success, Thrown};
pub use name::PipeName;
pub(super) use stop::Stop;
