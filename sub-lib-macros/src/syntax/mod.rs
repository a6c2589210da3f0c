//! Reads the grammar that all the macros share.
//!
//! A call passes through [`cfg`](mod@cfg) first, which has the compiler decide each `#[cfg]`. Then
//! [`form`] splits it into [`crate_path`], [`options`], a [`signature`] and a body, which the macro
//! reads itself. In rust-analyzer, [`editor`] lets all that work on half-written code. The other
//! modules are tools.

pub(crate) mod cfg;
pub(crate) mod crate_path;
pub(crate) mod editor;
pub(crate) mod errors;
pub(crate) mod form;
pub(crate) mod lifetimes;
pub(crate) mod off;
pub(crate) mod options;
pub(crate) mod predicate;
pub(crate) mod signature;
pub(crate) mod spans;
pub(crate) mod text;
pub(crate) mod tokens;
pub(crate) mod types;
pub(crate) mod walk;
