//! What the impls that never apply are made of. `fused/check.rs` explains why they exist.

/// No type has it.
pub trait Impossible {
    fn absurd(self) -> !;
}

pub enum Decoy {}
