//! What `defer_sub!` and `quote_sub!` share: a function whose code is made at its first call.
//!
//! The *generator* is the block that makes that code. Each macro runs the checks in [`check`] and
//! [`argument_use`], and writes a generator whose result comes from [`generated`]. Then [`expand`]
//! writes everything around the generator. `defer/mod.rs` shows an example.

pub(crate) mod argument_use;
pub(crate) mod check;
pub(crate) mod expand;
pub(crate) mod generated;
