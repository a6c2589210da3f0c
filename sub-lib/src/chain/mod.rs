//! Stages that each get the result of the one before.
//!
//! `chain!` expands to plain calls, and needs only `glue` and `lending`. The other files serve `Chain`, which is
//! built at run time. Each uses only those above it in this list. Start with the example in
//! `stage.rs`.
//!
//! | File | Holds |
//! |---|---|
//! | `options` | `StageOptions`, and the `Rules` that they come to once the defaults are filled in |
//! | `passing` | how a stage takes the value and its further arguments |
//! | `results` | what a stage may return, and how that becomes the next value |
//! | `code` | a stage's code with its type erased |
//! | `step` | how a function, its arguments and its rules become such code, and a step of a chain |
//! | `steps` | how the clones of a chain share its steps |
//! | `stage` | `Stage`, which works out a function's shape for `append` |
//! | `spec` | `StageSpec`: a stage that is described as data |
//! | `adapter` | what a macro records about a sub, so that it can become a stage after its type is erased |
//! | `chain` | `Chain` itself |
//! | `nested` | a chain as a stage of another |
//! | `misfit` | the words for why a sub is no stage |
//! | `by_name` | `from_spec` and `append_named`, which take stages from a library |
//! | `lending` | how `chain!` learns that a stage takes a reference to the value |
//! | `glue`, `macros` | what the macros' output calls, and the front door of `chain!` |

#[doc(hidden)]
mod adapter;
mod by_name;
mod chain;
mod code;
#[doc(hidden)]
pub(crate) mod glue;
#[doc(hidden)]
mod lending;
mod macros;
mod misfit;
mod nested;
mod options;
mod passing;
mod results;
mod spec;
mod stage;
mod step;
mod steps;

pub use chain::Chain;
pub use options::StageOptions;
pub use spec::StageSpec;
pub use stage::Stage;
