//! How a gate is named in the report of a cycle.

use std::fmt;
use std::panic::Location;
use std::sync::Arc;

use crate::error::Ticked;
use crate::sub::{ANONYMOUS, split_name};

/// Says whose gate it is. Each gate keeps its label in an `Arc`, whose address tells it from all others.
#[derive(Clone)]
pub struct GateLabel {
    pub(crate) name: Box<str>,
    pub(crate) location: &'static Location<'static>,
    pub(crate) guards: Guarded,
}

/// What callers take turns at.
#[derive(Clone, Copy)]
pub(crate) enum Guarded {
    Generator,
    State,
    Linking,
}

impl fmt::Display for GateLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Ticked(&self.name))?;
        if split_name(&self.name).1 == ANONYMOUS {
            write!(f, " ({})", self.location)?;
        }
        Ok(())
    }
}

/// Panics with the names in `cycle`, which starts and ends with the same gate.
pub(crate) fn report_cycle(cycle: &[Arc<GateLabel>]) -> ! {
    let (first, names) = (&cycle[0], cycle.iter().map(ToString::to_string).collect::<Vec<_>>());
    let fault = match first.guards {
        Guarded::Generator => "deferred subs need each other to be generated",
        Guarded::State => "re-entry into a quoted sub whose `mut` captures are in use",
        Guarded::Linking => &format!("{first} is called by its own settings before it is linked"),
    };
    panic!("{fault}, in a cycle: {}", names.join(" -> "))
}
