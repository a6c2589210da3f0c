//! Questions about a function, which its `start` answers without calling it.

use super::args::Args;
use super::context::{ContextEntry, InvokeContext};
use super::invocation::{Invocation, Invoker, Rehearsal};
use crate::error::Error;
use crate::library::Lib;
use crate::sub::Facts;

/// Runs the sub's `start` with no data, if it has one, and has `inspect` look at what came of it.
pub(super) fn rehearse<R>(
    sub: Facts<'_>,
    context: &mut [ContextEntry<'_>],
    rehearsal: &mut Rehearsal,
    inspect: impl FnOnce(&Invocation<'_, '_>) -> R,
) -> Option<R> {
    let (invoker, closure) = (sub.origin.attached::<Invoker>()?, sub.attachment());
    let no_args = Args::default();
    let mut context: Vec<_> = context.iter_mut().map(ContextEntry::reborrow).collect();
    let mut call = Invocation::new(invoker, closure.as_deref(), &mut context, &no_args);
    call.rehearsal = Some(rehearsal);
    call.start();
    Some(inspect(&call))
}

impl Lib {
    /// Checks that `context` serves every sub that can be invoked. None of them runs. Call it at
    /// start-up, or in a test.
    ///
    /// ```
    /// use sub_lib::{Lib, sub};
    ///
    /// struct Store;
    /// let lib = Lib::new().with("count", sub!(#[invoke] |#[arg(context)] _store: &Store| 0))?;
    /// assert!(lib.check_context(&Store).is_ok());
    /// assert_eq!(lib.check_context(()).unwrap_err().name(), Some("count"));
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// One error that [holds](Error::errors) a [`WrongSignature`](crate::ErrorKind::WrongSignature) for each
    /// sub that needs more, with the types that it lacks.
    pub fn check_context<'a>(&self, context: impl InvokeContext<'a>) -> Result<(), Error> {
        let mut entries = context.into_entries();
        Error::gather(self.entries().iter().filter_map(|(name, sub)| {
            let lacking = |call: &Invocation<'_, '_>| call.lacking_context(name);
            rehearse(sub.facts(), entries.as_mut(), &mut Rehearsal::default(), lacking)?
        }))
    }
}
