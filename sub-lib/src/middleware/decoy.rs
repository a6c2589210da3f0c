//! The parts of the *decoys*: impls that never apply, and only improve the compiler's errors.
//!
//! If just one impl could match a bound, rustc commits to it, and reports whichever of that impl's
//! own bounds fails. If several could, it tests each first, finds that none holds, and reports the
//! bound itself, with our `on_unimplemented` message. A decoy is such a further impl.
//!
//! For example, a user lists the layer `add` without its settings. Without the decoy of
//! `IntoMiddleware`, rustc commits to the impl for an `FnOnce()`, and says twice that the "function
//! is expected to take 0 arguments". With it, rustc says once that "this is not a layer". The decoy
//! of `MiddlerLayer` does the same for `register`. `fused/check.rs` has a second use for decoys.

/// The bound that keeps a decoy from applying: no type implements it.
pub trait Impossible {
    fn absurd(self) -> !;
}

/// The type argument that keeps a decoy from overlapping with the real impl.
pub enum Decoy {}
