//! What `defer_sub!` and `quote_sub!` expand to.

use std::any::Any;
use std::sync::{Arc, LazyLock, OnceLock};

pub use super::failure::{Failure, FallibleResult, describer};
pub use super::generator::{Generator, NO_ERROR, error_of};
pub use super::items::{Listed, Serial};
pub use super::record::{Record, Written};
use crate::error::Error;
use crate::library::Lib;
use crate::sub::{About, Sub};
use crate::turn::{Caller, GateLabel, block_on};

const SAME_SIGNATURE: &str = "a `Generator<F>` makes a `Sub<F>`";

/// The state of a value form. The macro returns a stand-in sub, which owns this and passes each
/// call on to the generated code.
pub struct DeferredValue<F: ?Sized + 'static> {
    record: Arc<Record>,
    code: OnceLock<Sub<F>>,
}

impl<F: ?Sized + Send + Sync> DeferredValue<F> {
    pub fn new(written: &'static Written, label: GateLabel, generator: Generator<F>) -> Self {
        Self { record: Record::new(written, label, generator.0), code: OnceLock::new() }
    }

    pub fn about(&self) -> About {
        let about = About::new(&self.record.written.origin).named(&self.record.label().name);
        about.with_attachment(self.record.clone())
    }

    #[inline]
    pub fn ready(&self) -> Option<&F> {
        self.code.get().map(|sub| &**sub)
    }

    pub async fn generate(&self) -> Result<&F, Failure> {
        self.generate_for(Caller::Async).await
    }

    async fn generate_for(&self, caller: Caller) -> Result<&F, Failure> {
        let sub = self.record.generate(caller).await?;
        Ok(self.code.get_or_init(|| sub.typed().expect(SAME_SIGNATURE)))
    }

    #[cold]
    pub fn generate_blocking(&self) -> Result<&F, Failure> {
        block_on(self.generate_for(Caller::Sync))
    }
}

/// The state of an item form, kept in a static. It has the methods of [`DeferredValue`], but its
/// record lasts for ever, so it can cache a plain reference to the code.
pub struct DeferredItem<F: ?Sized + 'static> {
    record: LazyLock<Arc<Record>>,
    code: OnceLock<&'static F>,
}

impl<F: ?Sized> DeferredItem<F> {
    /// `record` must come from a `Generator<F>`.
    pub const fn new(record: fn() -> Arc<Record>) -> Self {
        Self { record: LazyLock::new(record), code: OnceLock::new() }
    }

    pub const fn listed(&'static self, written: &'static Written) -> Listed {
        Listed { written, record: &self.record }
    }

    #[inline]
    pub fn ready(&self) -> Option<&'static F> {
        self.code.get().copied()
    }

    pub async fn generate(&'static self) -> Result<&'static F, Failure> {
        self.generate_for(Caller::Async).await
    }

    async fn generate_for(&'static self, caller: Caller) -> Result<&'static F, Failure> {
        let sub = self.record.generate(caller).await?;
        Ok(self.code.get_or_init(|| sub.code().expect(SAME_SIGNATURE)))
    }

    #[cold]
    pub fn generate_blocking(&'static self) -> Result<&'static F, Failure> {
        block_on(self.generate_for(Caller::Sync))
    }
}

pub fn item_record<F: ?Sized>(written: &'static Written, generator: Generator<F>) -> Arc<Record> {
    Record::new(written, written.label(), generator.0)
}

/// What a generator returned, as a sub. A `Sub` stays itself, so that a deferred one is recognised.
pub fn into_sub<F: ?Sized, C: 'static>(code: C, wrap: impl FnOnce(C) -> Sub<F>) -> Sub<F> {
    let sub = (&code as &dyn Any).downcast_ref::<Sub<F>>().cloned();
    sub.unwrap_or_else(|| wrap(code))
}

/// Installs a named form under its own name.
pub fn install<F: ?Sized + Send + Sync>(sub: Sub<F>) -> Result<Sub<F>, Error> {
    Lib::package(sub.stash_name()).install(sub.sub_name(), &sub).map(|()| sub)
}
