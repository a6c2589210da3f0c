//! One deferred sub: what was written, and how far it has been generated.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock, Weak};

use super::generator::ErasedGenerator;
use crate::sub::{AnySub, Origin, split_name};
use crate::support::Lock;
use crate::turn::{Gate, GateLabel, Guarded};

/// What the macro knows about a deferred sub.
pub struct Written {
    pub origin: Origin,
    /// The option `package`.
    pub package: Option<&'static str>,
    pub source: &'static str,
    pub options: &'static [&'static str],
    /// The names of the captures. This is `Some` exactly if the sub is a quoted one.
    pub captures: Option<&'static [&'static str]>,
}

impl Written {
    /// The label of an item, or of a value that was given no name.
    pub fn label(&self) -> GateLabel {
        self.named(split_name(self.origin.name).1)
    }

    /// The label of a value that was given `name`. A bare name joins the package.
    pub fn named(&self, name: &str) -> GateLabel {
        let package = self.package.unwrap_or_else(|| split_name(self.origin.name).0);
        let name =
            if name.contains("::") { name.into() } else { format!("{package}::{name}").into() };
        GateLabel { name, location: self.origin.location, guards: Guarded::Generator }
    }
}

/// The state that all handles to one deferred sub share. `mod.rs` has a diagram of it.
pub struct Record {
    pub(super) written: &'static Written,
    /// Records are numbered in the order in which they are made.
    pub(super) number: u64,
    pub(super) is_async: bool,
    /// The generator's success closes this gate, which drops the generator and all that it
    /// captured.
    pub(super) generator: Gate<ErasedGenerator>,
    /// What the generator returned. That may be another deferred sub.
    pub(super) generated: OnceLock<AnySub>,
}

impl Record {
    pub(super) fn new(
        written: &'static Written,
        label: GateLabel,
        generator: ErasedGenerator,
    ) -> Arc<Self> {
        static ISSUED: AtomicU64 = AtomicU64::new(0);
        let record = Arc::new(Self {
            written,
            number: ISSUED.fetch_add(1, Ordering::Relaxed),
            is_async: matches!(generator, ErasedGenerator::Async(_)),
            generator: Gate::new(label, Box::new(generator)),
            generated: OnceLock::new(),
        });
        LIVE.lock().insert(record.number, Arc::downgrade(&record));
        record
    }

    pub(super) fn label(&self) -> &Arc<GateLabel> {
        self.generator.label()
    }

    pub(super) fn generated(&self) -> Option<&AnySub> {
        self.generated.get()
    }
}

/// Every record that exists, by its number.
static LIVE: Lock<BTreeMap<u64, Weak<Record>>> = Lock::new(BTreeMap::new());

/// The records that exist now, oldest first.
pub(super) fn live_records() -> Vec<Weak<Record>> {
    LIVE.lock().values().cloned().collect()
}

impl Drop for Record {
    fn drop(&mut self) {
        LIVE.lock().remove(&self.number);
    }
}
