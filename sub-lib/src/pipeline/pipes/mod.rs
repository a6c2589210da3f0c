//! What counts as a pipe.

mod async_pipe;
mod pipe;
mod resolve;

pub use async_pipe::AsyncPipe;
pub(super) use async_pipe::{AsyncPipeCode, AsyncPipeSignature, make_async_sub};
pub use pipe::Pipe;
pub(super) use pipe::{MissingPipe, PipeCode, PipeKind, PipeSignature, make_sub};
pub use resolve::Resolve;
pub(super) use resolve::{Awaited, Immediate};
