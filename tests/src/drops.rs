//! Counting the values that are still alive.

use std::sync::Arc;

/// Hands out tokens for closures to capture, and counts those not yet dropped.
#[derive(Debug, Default)]
pub struct Tokens(Arc<()>);

impl Tokens {
    /// One more token.
    pub fn token(&self) -> Arc<()> {
        Arc::clone(&self.0)
    }

    /// How many tokens are alive.
    pub fn alive(&self) -> usize {
        Arc::strong_count(&self.0) - 1
    }
}
