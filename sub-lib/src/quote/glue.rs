//! What the macros of this part expand to.
