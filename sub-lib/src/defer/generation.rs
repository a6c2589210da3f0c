//! Running a generator, and following a sub to its record.

use std::iter::successors;
use std::sync::Arc;

use super::failure::Failure;
use super::items::item_at;
use super::record::Record;
use crate::sub::AnySub;
use crate::support::Lock;
use crate::trace::{self, SpanKind};
use crate::turn::{Caller, report_cycle};

impl Record {
    /// The record behind a deferred sub or its undeferred form.
    pub(super) fn of(sub: &AnySub) -> Option<Arc<Self>> {
        Self::of_value(sub).or_else(|| item_at(sub.origin()))
    }

    /// The record of a value form, which the sub carries as its attachment.
    pub(super) fn of_value(sub: &AnySub) -> Option<Arc<Self>> {
        sub.facts().attachment()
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
            let attempt = self.generator.holding(turn.value().run(Arc::clone(self.label())));
            self.publish(
                trace::instrument(SpanKind::Generator, &self.label().name, attempt).await?,
            );
            turn.close();
        }
        Ok(self.generated().expect("only the generator's success closes its gate"))
    }

    /// Stores what the generator returned. Panics if that is a deferred sub that leads back to this
    /// one, since a call would then go round for ever.
    fn publish(&self, sub: AnySub) {
        // Checking and storing are one step. Otherwise two generators that return each other's sub
        // could both pass the check.
        static LINKING: Lock<()> = Lock::new(());

        let Some(next) = Self::of(&sub) else {
            self.generated.get_or_init(|| sub);
            return;
        };
        let linking = LINKING.lock();
        let mut path = vec![Arc::clone(self.label())];
        path.extend(next.chain().map(|record| Arc::clone(record.label())));
        if path.last().is_some_and(|last| Arc::ptr_eq(last, self.label())) {
            drop(linking);
            report_cycle(&path);
        }
        self.generated.get_or_init(|| sub);
    }
}
