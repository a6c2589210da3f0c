//! The one grammar that all the macros read, and the pieces of output that they share.

pub(crate) mod cfg;
pub(crate) mod form;
pub(crate) mod lifetimes;
pub(crate) mod make;
pub(crate) mod off;
pub(crate) mod options;
pub(crate) mod serial;
pub(crate) mod signature;
pub(crate) mod stage;
pub(crate) mod text;
pub(crate) mod walk;

mod crate_path;
mod errors;
mod tokens;

pub(crate) use crate_path::{CratePath, function_like};
pub(crate) use errors::{Errors, error, error_expression};
pub(crate) use signature::{Param, Passing, Signature};
pub(crate) use tokens::{
    at, borrow_as_written, expression_and_signature, find_word, local, shown_at, split_attributes,
    ungroup_expr, ungroup_type,
};
