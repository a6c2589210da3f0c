//! A deep async stack, for another crate to spawn.
