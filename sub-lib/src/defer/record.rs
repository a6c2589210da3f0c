//! One deferred sub: what was written, and how far it has been generated.

use std::iter::successors;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::failure::Failure;
use super::generator::Erased;
use super::registry::{self, Ticket};
use crate::AnySub;
use crate::sub::{Origin, split_name};
use crate::trace::{self, Kind};
use crate::turn::{Caller, Gate, GateLabel, Guarded, report_cycle};

/// What the macro knows about a deferred sub.
#[derive(Debug)]
pub struct Written {
    pub origin: Origin,
    /// The option `package`.
    pub package: Option<&'static str>,
    pub source: &'static str,
    pub options: &'static [&'static str],
    /// Only a quoted sub has a list, even if an empty one.
    pub captures: Option<&'static [&'static str]>,
}

impl Written {
    /// Stands for an item, or for a value that was given no name.
    pub fn node(&self) -> GateLabel {
        self.named(split_name(self.origin.name).1)
    }

    pub fn named(&self, name: &str) -> GateLabel {
        let package = self.package.unwrap_or_else(|| split_name(self.origin.name).0);
        let name =
            if name.contains("::") { name.into() } else { format!("{package}::{name}").into() };
        GateLabel { name, location: self.origin.location, guards: Guarded::Generator }
    }
}

pub struct Record {
    pub(super) written: &'static Written,
    pub(super) ticket: Ticket,
    pub(super) is_async: bool,
    /// Closed by the generator's success, which frees what that captured.
    generator: Gate<Erased>,
    /// What the generator returned. That may be another deferred sub.
    generated: OnceLock<AnySub>,
}

impl Record {
    pub(super) fn new(written: &'static Written, node: GateLabel, generator: Erased) -> Arc<Self> {
        let record = Arc::new(Self {
            written,
            ticket: Ticket::new(),
            is_async: matches!(generator, Erased::Async(_)),
            generator: Gate::new(node, Box::new(generator)),
            generated: OnceLock::new(),
        });
        registry::enter(&record);
        record
    }

    /// The record behind a deferred sub or its undeferred form.
    pub(super) fn of(sub: &AnySub) -> Option<Arc<Self>> {
        Self::of_value(sub).or_else(|| registry::item_at(sub.facts().origin))
    }

    pub(super) fn of_value(sub: &AnySub) -> Option<Arc<Self>> {
        Arc::clone(sub.facts().attachment()?).downcast().ok()
    }

    pub(super) fn node(&self) -> &Arc<GateLabel> {
        self.generator.label()
    }

    pub(super) fn generated(&self) -> Option<&AnySub> {
        self.generated.get()
    }

    /// This record, then that of each deferred sub that the one before has generated.
    pub(super) fn chain(self: &Arc<Self>) -> impl Iterator<Item = Arc<Self>> {
        successors(Some(Arc::clone(self)), |record| Self::of(record.generated()?))
    }

    /// Runs the generator, unless it has succeeded or does so while this call waits for its turn.
    pub(super) async fn generate(&self, caller: Caller) -> Result<&AnySub, Failure> {
        if let Some(sub) = self.generated() {
            return Ok(sub);
        }
        if let Some(mut turn) = self.generator.turn_unless_closed(caller).await {
            let attempt = self.generator.holding(turn.value().run(Arc::clone(self.node())));
            self.publish(trace::instrument(Kind::Generator, &self.node().name, attempt).await?);
            turn.close();
        }
        Ok(self.generated().expect("only the generator's success closes its gate"))
    }

    /// Panics if `sub` only leads back here, since a call would then never arrive.
    fn publish(&self, sub: AnySub) {
        // Two generators that return each other's sub must not both find the way clear.
        static LINKING: Mutex<()> = Mutex::new(());

        let Some(next) = Self::of(&sub) else {
            self.generated.get_or_init(|| sub);
            return;
        };
        let linking = LINKING.lock().unwrap_or_else(PoisonError::into_inner);
        let mut path = vec![Arc::clone(self.node())];
        path.extend(next.chain().map(|record| Arc::clone(record.node())));
        if path.last().is_some_and(|last| Arc::ptr_eq(last, self.node())) {
            drop(linking);
            report_cycle(&path);
        }
        self.generated.get_or_init(|| sub);
    }
}
