//! Follows a request through a maker or an `OwnedNext`, which may call `next` from another task.
//!
//! An `OwnedNext` is the easy case: it clones `next` once for each request, and that clone remembers it.
//!
//! A maker gets one `next` for all requests, and a request says nothing of where it came from. So the
//! call is traced back to its request in the first of these ways that works:
//!
//! 1. `next` is called while the request is polled, and the future is spawned.
//! 2. `next` is cloned while the request is polled, as in `let next = next.clone(); spawn(..)`. That
//!    clone remembers the request.
//! 3. Nothing links the two, as with a worker that is fed through a channel. The call then counts as
//!    that of the request that has been inside this maker longest. If it waited for readiness
//!    instead, it could wait for ever on the permit that its own request holds.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::endpoint::{Serves, serving};
use super::reservations::{Desk, Reservation};
use crate::sub::{BoxFuture, Sub};
use crate::support::{Lock, OnDrop};

type ServingSub<Request, R> = Sub<Serves<Request, R>>;

/// A `next` whose clone makes all its calls as part of the request for which it was cloned.
pub(super) fn remembering<S: Send + 'static, Request: 'static, R: 'static>(
    desk: &Arc<Desk>,
    next: ServingSub<Request, R>,
) -> ServingSub<Request, R> {
    let (desk, inner) = (Arc::clone(desk), next.clone());
    serving(next.facts().to_about(), move |request| inner(request)).cloned_by(move || {
        let (own, inner) = (desk.polled::<S>()?, next.clone());
        Some(serving(next.facts().to_about(), move |request| {
            call_for(own.clone(), &inner, request)
        }))
    })
}

/// Calls `next`, and polls its future, as part of the request that holds `own`.
fn call_for<S: Send + 'static, Request: 'static, R: 'static>(
    own: Arc<Reservation<S>>,
    next: &ServingSub<Request, R>,
    request: Request,
) -> BoxFuture<'static, R> {
    let answer = own.enter(|| next(request));
    Box::pin(own.follow(answer))
}

/// Runs `make` on a `next` that follows requests, and returns its layer, which notes who is inside.
pub(super) fn following<S: Send + 'static, Request: 'static, R: 'static>(
    desk: &Arc<Desk>,
    next: ServingSub<Request, R>,
    make: &dyn Fn(ServingSub<Request, R>) -> ServingSub<Request, R>,
) -> ServingSub<Request, R> {
    let visitors = Arc::new(Visitors::<S> { desk: Arc::clone(desk), inside: Lock::default() });
    let layer = make(visitors.next_for(Memory::Nothing, next));
    serving(layer.facts().to_about(), move |request| {
        let Some(own) = visitors.desk.polled::<S>() else { return layer(request) };
        let (number, shared) = (own.number, Arc::clone(&visitors));
        visitors.inside.lock().untraced.insert(number, own);
        let leave = OnDrop(move || drop(shared.leave(number)));
        let answer = layer(request);
        Box::pin(async move {
            let _leave = leave;
            answer.await
        })
    })
}

/// The requests that are inside one maker's layer.
struct Visitors<S> {
    desk: Arc<Desk>,
    inside: Lock<Inside<S>>,
}

/// The requests of [`Visitors`] by their numbers, and so oldest first.
struct Inside<S> {
    /// Those for which `next` has been neither called nor cloned.
    untraced: BTreeMap<u64, Arc<Reservation<S>>>,
    traced: BTreeMap<u64, Arc<Reservation<S>>>,
}

/// What one handle to `next` knows of its request.
enum Memory<S> {
    Nothing,
    ClonedFor(Arc<Reservation<S>>),
    /// A further call may be a retry, or the clone may belong to a worker that the request started.
    /// It counts as the latter if a request is waiting that nothing else accounts for.
    CalledFor(Arc<Reservation<S>>),
}

impl<S> Default for Inside<S> {
    fn default() -> Self {
        Self { untraced: BTreeMap::new(), traced: BTreeMap::new() }
    }
}

impl<S: Send + 'static> Visitors<S> {
    fn next_for<Request: 'static, R: 'static>(
        self: &Arc<Self>,
        memory: Memory<S>,
        next: ServingSub<Request, R>,
    ) -> ServingSub<Request, R> {
        let (visitors, inner) = (Arc::clone(self), next.clone());
        let (about, memory) = (next.facts().to_about(), Lock::new(memory));
        let code = serving(about, move |request| match visitors.caller(&memory) {
            Some(own) => call_for(own, &inner, request),
            None => inner(request),
        });
        let visitors = Arc::clone(self);
        code.cloned_by(move || {
            let own = visitors.trace(visitors.desk.polled()?);
            Some(visitors.next_for(Memory::ClonedFor(own), next.clone()))
        })
    }

    /// The request that a call of `next` belongs to.
    fn caller(&self, memory: &Lock<Memory<S>>) -> Option<Arc<Reservation<S>>> {
        if let Some(own) = self.desk.polled() {
            return Some(self.trace(own));
        }
        let mut memory = memory.lock();
        if let Memory::ClonedFor(own) = &*memory {
            let own = Arc::clone(own);
            *memory = Memory::CalledFor(Arc::clone(&own));
            return Some(own);
        }
        match (self.trace_oldest(), &*memory) {
            (None, Memory::CalledFor(own)) => Some(Arc::clone(own)),
            (None, _) => self.oldest_unused(),
            (oldest, _) => {
                *memory = Memory::Nothing;
                oldest
            }
        }
    }

    fn trace(&self, own: Arc<Reservation<S>>) -> Arc<Reservation<S>> {
        let inside = &mut *self.inside.lock();
        inside.traced.extend(inside.untraced.remove_entry(&own.number));
        own
    }

    fn trace_oldest(&self) -> Option<Arc<Reservation<S>>> {
        let inside = &mut *self.inside.lock();
        let (number, oldest) = inside.untraced.pop_first()?;
        inside.traced.insert(number, Arc::clone(&oldest));
        Some(oldest)
    }

    /// The oldest request that has not yet reached the service. This serves a worker that calls
    /// `next` a second time for a request, after an inner layer answered the first call itself.
    fn oldest_unused(&self) -> Option<Arc<Reservation<S>>> {
        let traced = &mut self.inside.lock().traced;
        while traced.first_key_value()?.1.is_used() {
            traced.pop_first();
        }
        traced.values().next().cloned()
    }

    /// Returns the reservation, so that its service is not dropped under the lock.
    fn leave(&self, number: u64) -> Option<Arc<Reservation<S>>> {
        let inside = &mut *self.inside.lock();
        inside.untraced.remove(&number).or_else(|| inside.traced.remove(&number))
    }
}
