//! One budget for all the stages of a YAML file.
//!
//! An alias can repeat a whole stage, so a limit for each would not bound their list. But serde reads the
//! list, and a stage cannot see which file it is from. So the stages that one thread has read share the
//! budget, from the time that they are read until they are used or dropped.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::data::YAML_BUDGET;

/// What each stage may take for free. Ordinary ones take less, so any number of them load.
const ALLOWANCE: usize = 1024;

thread_local! {
    static TAKEN: Arc<AtomicUsize> = Arc::default();
}

/// What one stage has taken. It is no part of the stage's value, so a clone has none.
#[derive(Debug, Default)]
pub(super) struct BudgetShare {
    bytes: AtomicUsize,
    /// The `TAKEN` of the thread that read the stage.
    of: Option<Arc<AtomicUsize>>,
}

impl BudgetShare {
    pub(super) fn take<E: serde::de::Error>(spent: usize) -> Result<Self, E> {
        let bytes = spent.saturating_sub(ALLOWANCE);
        let of = if bytes == 0 { None } else { TAKEN.try_with(Arc::clone).ok() };
        let earlier = of.as_ref().map_or(0, |taken| taken.fetch_add(bytes, Ordering::Relaxed));
        let share = Self { bytes: bytes.into(), of };
        if earlier + bytes > YAML_BUDGET {
            return Err(E::custom(format_args!(
                "with any aliases written out, the YAML stages that were read and not yet used take more than {} MiB",
                YAML_BUDGET >> 20
            )));
        }
        Ok(share)
    }

    pub(super) fn give_back(&self) {
        if let Some(taken) = &self.of {
            taken.fetch_sub(self.bytes.swap(0, Ordering::Relaxed), Ordering::Relaxed);
        }
    }
}

impl Drop for BudgetShare {
    fn drop(&mut self) {
        self.give_back();
    }
}

impl Clone for BudgetShare {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl PartialEq for BudgetShare {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
