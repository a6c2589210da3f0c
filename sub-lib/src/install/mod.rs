//! Packages: named libraries that the linker or the running program fills.

#[doc(hidden)]
mod demands;
#[doc(hidden)]
pub(crate) mod glue;
mod installer;
#[doc(hidden)]
mod linked;
mod macros;
mod registry;
mod typed_lib;

pub use installer::Installer;
pub use macros::install;
pub use registry::{check, packages};
pub use typed_lib::TypedLib;
