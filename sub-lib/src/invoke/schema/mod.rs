//! From what schemars says about each parameter to one schema that models' clients accept.
//!
//! [`builder`] gathers the parameters. [`references`] writes out each type that is not recursive,
//! [`flattened`] lifts a flattened type's fields to the top, and [`portable`] rewrites the whole with
//! only those keywords that all clients read.

mod builder;
mod flattened;
mod floats;
mod keywords;
mod portable;
mod references;
mod variants;

pub(super) use builder::{IfAbsent, SchemaBuilder};
