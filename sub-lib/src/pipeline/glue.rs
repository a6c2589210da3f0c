//! What `pipeline!` expands to.

pub use super::item::{declared, run, start};
pub use super::pipes::Resolve;
pub use super::values::{Then, async_builder, builder};

/// Runs the body of a closure whose parameters the macro has bound.
#[inline(always)]
pub fn body<O>(body: impl FnOnce() -> O) -> O {
    body()
}

/// Gives the body of an async closure its written result type.
#[inline(always)]
pub fn async_body<O, F: Future<Output = O>>(body: F) -> F {
    body
}
