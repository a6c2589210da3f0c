//! Only runs the snippets of the manual's page on MCP, which need `rmcp`.

#[cfg(doctest)]
#[doc = include_str!("../../../../docs/mcp.md")]
mod manual {}
