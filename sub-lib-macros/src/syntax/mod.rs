//! x

pub(crate) mod cfg;
pub(crate) mod crate_path;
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
pub(crate) mod walk;
