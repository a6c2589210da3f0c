//! A chain's steps, which its clones share.
//!
//! A closure cannot be cloned, and an `Arc` around each would cost every stage of every call a load. So
//! clones share whole runs of steps instead. A chain adds to its last run if no clone holds that, and
//! otherwise starts a new one:
//!
//! ```text
//! let mut b = a.clone();      a: [trim, lower]
//! b.append(title);            b: [trim, lower] [title]      the first run is the one that `a` holds
//! ```

use std::sync::Arc;

use super::step::ChainStep;
use crate::error::Error;

pub(super) struct SharedSteps<T: 'static>(Vec<Arc<Vec<ChainStep<T>>>>);

impl<T> SharedSteps<T> {
    pub(super) const EMPTY: Self = Self(Vec::new());

    pub(super) fn push(&mut self, step: ChainStep<T>) {
        match self.0.last_mut().and_then(Arc::get_mut) {
            Some(own) => own.push(step),
            None => self.0.push(Arc::new(vec![step])),
        }
    }

    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = &ChainStep<T>> {
        self.0.iter().flat_map(|steps| steps.iter())
    }

    /// Unrolled, which gives the processor more call sites to predict.
    #[inline]
    pub(super) fn run(&self, mut value: T) -> Result<T, Error> {
        for steps in &self.0 {
            let (fours, rest) = steps.as_chunks();
            for [a, b, c, d] in fours {
                value = d.run(c.run(b.run(a.run(value)?)?)?)?;
            }
            value = rest.iter().try_fold(value, |value, step| step.run(value))?;
        }
        Ok(value)
    }
}

// By hand, since a derive would ask for `T: Clone`.
impl<T> Clone for SharedSteps<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}
