//! Stages that each get the result of the one before.

#[doc(hidden)]
mod adapter;
mod by_name;
mod chain;
mod code;
#[doc(hidden)]
pub(crate) mod glue;
mod macros;
mod nested;
mod options;
mod passing;
#[doc(hidden)]
mod results;
mod spec;
mod stage;
mod step;

pub use chain::Chain;
pub use options::StageOptions;
pub use spec::StageSpec;
pub use stage::Stage;
