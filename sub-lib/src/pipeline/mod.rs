//! Named steps that share a context, and can be swapped at run time.
//!
//! Each part uses only those above it in this list.
//!
//! | Part | Holds |
//! |---|---|
//! | `results` | what a pipe may return, and how a call reports success and failure |
//! | `on_success` | the three modes, which turn the end of a call into its result |
//! | `pipes` | what counts as a pipe: the user's function, closure, sub or nested pipeline |
//! | `steps` | a pipe under its name with its type erased, and the table that keeps steps in order |
//! | `values` | `Pipeline` and `AsyncPipeline`, and the builder that the value form of `pipeline!` calls |
//! | `item` | what the item form of `pipeline!` calls between its pipes; it needs no table |
//!
//! Throughout, `C` is the context, `T` and `E` are the pipes' success and error types, and `M` is the
//! mode. `P` is a pipe's code, `O` its result, and `S` a boxed step. `K` is a marker that the compiler
//! infers, which tells the kinds of pipe in an async pipeline apart.

pub(crate) mod glue;
mod item;
mod macros;
pub mod on_success;
mod pipes;
mod results;
mod steps;
mod values;

pub use pipes::{AsyncPipe, Pipe};
pub use results::{Flow, PipeName, PipelineError, Success, Thrown};
pub use values::{AsyncPipeline, Pipeline};
