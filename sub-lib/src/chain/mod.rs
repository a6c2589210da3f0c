//! Stages that each get the result of the one before.

#[doc(hidden)]
mod adapter;
mod builder;
mod code;
#[doc(hidden)]
pub(crate) mod glue;
mod macros;
mod named;
mod options;
#[doc(hidden)]
mod outcome;
mod passing;
mod spec;
mod stage;
mod step;

pub use builder::Chain;
pub use options::StageOptions;
pub use spec::StageSpec;
pub use stage::Stage;
