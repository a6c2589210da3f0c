//! Offers sub-lib under its own name.

pub use sub_lib::*;
