//! Generating ahead of the first call.

use std::collections::HashSet;
use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::sync::Arc;
use std::task::Poll;

use super::info::defer_info;
use super::record::Record;
use super::sub_handle::SubHandle;
use super::{failure, items};
use crate::error::{Error, ErrorKind};
use crate::sub::split_name;
use crate::turn::{Caller, GateLabel, block_on};

/// Generates a deferred sub without calling it, and returns the final sub. An ordinary sub comes back
/// as it is.
///
/// The final sub has the same name and signature, and has nothing left to generate. Nothing is installed.
///
/// ```
/// use sub_lib::{defer_sub, undefer_sub};
///
/// let lazy = defer_sub!(fn(i32) -> i32 = { |n| n + 1 });
/// let ready = undefer_sub(&lazy)?;
/// assert_eq!(ready(1), 2);
/// # Ok::<(), sub_lib::Error>(())
/// ```
///
/// # Errors
///
/// [`ErrorKind::GeneratorFailed`] if a `try` generator fails, and [`ErrorKind::AsyncGenerator`] if an
/// async one has yet to run: that takes [`undefer_sub_async`].
///
/// # Panics
///
/// If the generator does, or is part of a cycle.
pub fn undefer_sub<S: SubHandle>(sub: &S) -> Result<S, Error> {
    block_on(undefer_one(sub, Caller::Sync))
}

/// [`undefer_sub`] for both sync and async generators.
///
/// ```
/// # use sub_lib::{defer_sub, undefer_sub_async};
/// # futures::executor::block_on(async {
/// let lazy = defer_sub!(async fn(i32) -> i32 = { async |n| n + 1 });
/// let ready = undefer_sub_async(&lazy).await?;
/// assert_eq!(ready(1).await, 2);
/// # Ok::<(), sub_lib::Error>(()) }).unwrap();
/// ```
///
/// # Errors
///
/// [`ErrorKind::GeneratorFailed`] if a `try` generator fails.
pub async fn undefer_sub_async<S: SubHandle>(sub: &S) -> Result<S, Error> {
    undefer_one(sub, Caller::Async).await
}

/// Generates every deferred and quoted sub in the program: the items, and the values that are alive.
///
/// Call it at start-up, so that no request pays for a first call or is the first to see one fail.
///
/// ```standalone_crate
/// use sub_lib::{defer_sub, undefer_all};
///
/// defer_sub! {
///     fn port() -> Result<u16, std::num::ParseIntError> = try {
///         let port = "eighty".parse()?;
///         move || Ok(port)
///     };
/// }
/// assert!(undefer_all().unwrap_err().to_string().contains("port` failed: invalid digit"));
/// ```
///
/// # Errors
///
/// It goes on past a failure, and returns one error that [holds](Error::errors) them all:
/// [`ErrorKind::GeneratorFailed`] for a generator that fails or panics, and
/// [`ErrorKind::AsyncGenerator`] for an async one that has yet to run, which takes [`undefer_all_async`].
pub fn undefer_all() -> Result<(), Error> {
    block_on(undefer_many(None, Caller::Sync))
}

/// [`undefer_all`] for both sync and async generators. They run one after another.
///
/// ```standalone_crate
/// # use sub_lib::{defer_info, defer_sub, undefer_all_async};
/// let one = defer_sub!(async fn() -> i32 = { async || 1 });
/// futures::executor::block_on(undefer_all_async())?;
/// assert!(defer_info(&one).unwrap().undeferred().is_some());
/// # Ok::<(), sub_lib::Error>(())
/// ```
///
/// # Errors
///
/// One error that [holds](Error::errors) each generator that failed or panicked.
pub async fn undefer_all_async() -> Result<(), Error> {
    undefer_many(None, Caller::Async).await
}

/// [`undefer_all`] for exactly one package: `"Log"` does not cover `"Log::File"`.
///
/// ```
/// # use sub_lib::{defer_info, defer_sub, undefer_package};
/// let level = defer_sub!("EagerLog::level" as fn() -> u8 = { || 3 })?;
/// undefer_package("EagerLog")?;
/// assert!(defer_info(&level).unwrap().undeferred().is_some());
/// # Ok::<(), sub_lib::Error>(())
/// ```
///
/// # Errors
///
/// As `undefer_all`. A package with no deferred subs is no error.
pub fn undefer_package(package: impl AsRef<str>) -> Result<(), Error> {
    block_on(undefer_many(Some(package.as_ref()), Caller::Sync))
}

/// [`undefer_package`] for both sync and async generators.
///
/// ```
/// # use sub_lib::{defer_info, defer_sub, undefer_package_async};
/// let level = defer_sub!("AsyncLog::level" as async fn() -> u8 = { async || 3 })?;
/// futures::executor::block_on(undefer_package_async("AsyncLog"))?;
/// assert!(defer_info(&level).unwrap().undeferred().is_some());
/// # Ok::<(), sub_lib::Error>(())
/// ```
///
/// # Errors
///
/// As [`undefer_all_async`].
pub async fn undefer_package_async(package: impl AsRef<str>) -> Result<(), Error> {
    undefer_many(Some(package.as_ref()), Caller::Async).await
}

async fn undefer_one<S: SubHandle>(sub: &S, caller: Caller) -> Result<S, Error> {
    let Some(info) = defer_info(sub) else {
        return Ok(sub.clone());
    };
    let mut next = Some(Arc::clone(&info.record));
    while let Some(record) = next {
        next = step(&record, caller).await?;
    }
    Ok(info.undeferred().expect("every link of the chain has been generated"))
}

async fn undefer_many(package: Option<&str>, caller: Caller) -> Result<(), Error> {
    let is_wanted = |record: &Arc<Record>| {
        package.is_none_or(|package| package == split_name(&record.label().name).0)
    };
    let (mut tried, mut faults) = (HashSet::new(), Vec::new());
    for record in items::snapshot() {
        let mut next = record.upgrade().filter(is_wanted);
        while let Some(record) = next.take().filter(|record| tried.insert(record.number)) {
            match catching_panics(record.label(), step(&record, caller)).await {
                Ok(returned) => next = returned,
                Err(fault) => faults.push(fault),
            }
        }
    }
    Error::gather(faults)
}

/// Generates one sub, and gives the record of what it returned, if that is deferred too.
async fn step(record: &Record, caller: Caller) -> Result<Option<Arc<Record>>, Error> {
    let label = record.label();
    // A sync caller has no executor, so it must leave async generators alone.
    if record.is_async && caller == Caller::Sync && record.generated().is_none() {
        let message = format!(
            "the generator of {label} is async; \
             await `undefer_sub_async`, `undefer_package_async` or `undefer_all_async` instead"
        );
        return Err(Error::new(ErrorKind::AsyncGenerator, message).with_name(&label.name));
    }
    record.generate(caller).await.map(Record::of).map_err(|failure| failure.into_error(label))
}

async fn catching_panics<T>(
    sub: &GateLabel,
    future: impl Future<Output = Result<T, Error>>,
) -> Result<T, Error> {
    let mut future = pin!(future);
    poll_fn(|context| {
        catch_unwind(AssertUnwindSafe(|| future.as_mut().poll(context)))
            .unwrap_or_else(|payload| Poll::Ready(Err(failure::panicked(sub, &*payload))))
    })
    .await
}
