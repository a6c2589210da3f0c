//! What `sub!(#[invoke] ..)` adds to a sub.
//!
//! Its [`Invoker`](super::invocation::Invoker) is static, like that of an installed function. But the code
//! that starts a call needs the closure, so that is attached at run time, and comes with the [`Invocation`].

use std::sync::Arc;

use super::invocation::{ClosureStart, Invocation, Started};
use crate::sub::Sub;

/// An async `start` moves a clone of the sub into its future, so the library need not keep it.
pub fn invocable<F: ?Sized + Send + Sync>(
    sub: Sub<F>,
    start: for<'a> fn(&Sub<F>, &mut Invocation<'a, '_>) -> Option<Started<'a>>,
) -> Sub<F> {
    let code = sub.clone();
    let start = ClosureStart(Box::new(move |call| start(&code, call)));
    sub.with_about(sub.facts().to_about().with_attachment(Arc::new(start)))
}

/// The `start` of every closure's invoker.
pub fn start_closure<'a>(call: &mut Invocation<'a, '_>) -> Option<Started<'a>> {
    (call.closure.expect("`invocable` has attached it").0)(call)
}
