//! Calls whose arguments are data.
//!
//! `#[install(invoke)]` attaches an [`Invoker`](invocation::Invoker) to the function's origin. For
//! `fn search(#[arg(context)] store: &Store, word: &str) -> Vec<Note>` that holds, in short:
//!
//! ```text
//! fn start<'a>(call: &mut Invocation<'a, '_>) -> Option<Started<'a>> {
//!     let store = call.shared(/* Store */);       // finds it in the context, by its type
//!     let word = call.argument::<&str>(0);        // decodes it, or notes a fault and gives `None`
//!     call.proceed()?;                            // gives up if there was any fault
//!     Some(Started::Done(reply(search(store?, word?))))
//! }
//! ```
//!
//! `Lib::invoke` looks the sub up, assigns the arguments to the parameters, and calls `start`. Every
//! parameter is tried before any fault is reported, so that one error can name them all.
//! `input_schema`, `parameters` and `check_context` are [`rehearsal`]s: they call the same `start` with no
//! data, and listen to which types it asks for.

mod args;
#[doc(hidden)]
mod bytes;
mod calling;
#[doc(hidden)]
mod closure;
mod context;
#[cfg(feature = "schema")]
mod describing;
#[doc(hidden)]
mod failure;
#[doc(hidden)]
pub(crate) mod glue;
#[doc(hidden)]
mod invocation;
#[doc(hidden)]
mod lending;
mod parameter;
#[doc(hidden)]
mod referent;
mod rehearsal;
mod reply;
#[cfg(feature = "schema")]
mod schema;

pub use args::Args;
pub use context::InvokeContext;
#[cfg(feature = "rmcp3")]
pub(crate) use invocation::Started;
pub use parameter::Parameter;
pub use reply::Reply;
#[cfg(feature = "rmcp3")]
pub(crate) use reply::unquoted;
