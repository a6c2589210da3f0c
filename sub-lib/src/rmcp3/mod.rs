//! Subs that have a schema, as the tools of an MCP server on version 3 of [`rmcp`].
//!
//! [`router`] is a whole server's tools, and [`call`] answers one request with a context of your choice.
//! [The manual](crate::manual::mcp) has the recipes, and says what a client gets for each result.

mod answer;
mod listing;
mod outcome;

pub use answer::call;
pub use listing::{EditTool, router};
