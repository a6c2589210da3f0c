//! Carries each request's ready service past the layers of a `Middler`.
//!
//! Those are linked once, and pass on nothing but the request. So the service waits in a table, and
//! while a request's future is polled, a thread-local says which entry is its own.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::future::poll_fn;
use std::pin::pin;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tower_service::Service;

use super::endpoint::call_when_ready;

#[derive(Clone, Copy)]
struct Ticket {
    table: usize,
    number: u64,
}

thread_local! {
    static POLLED: Cell<Option<Ticket>> = const { Cell::new(None) };
}

#[derive(Debug)]
pub(super) struct Reservations<S> {
    /// Cloned for each call of `next` after the first.
    unready: S,
    ready: Mutex<BTreeMap<u64, S>>,
    issued: AtomicU64,
}

impl<S> Reservations<S> {
    pub(super) fn new(unready: S) -> Self {
        Self { unready, ready: Mutex::default(), issued: AtomicU64::new(0) }
    }

    /// Runs `layers`, with `ready` kept for their first call of the endpoint.
    pub(super) async fn with<R>(&self, ready: S, layers: impl Future<Output = R>) -> R {
        let ticket =
            Ticket { table: self.address(), number: self.issued.fetch_add(1, Ordering::Relaxed) };
        self.lock().insert(ticket.number, ready);
        let _release = OnDrop(|| drop(self.take(Some(ticket.number))));
        let mut layers = pin!(layers);
        poll_fn(|context| {
            let outer = POLLED.replace(Some(ticket));
            let _restore = OnDrop(|| POLLED.set(outer));
            layers.as_mut().poll(context)
        })
        .await
    }

    pub(super) fn call<Request>(
        self: Arc<Self>,
        request: Request,
    ) -> impl Future<Output = Result<S::Response, S::Error>>
    where
        S: Service<Request> + Clone,
    {
        // Read now as well, since a maker may hand this future to another task.
        let number = self.polled();
        async move {
            match self.take(number.or_else(|| self.polled())) {
                Some(mut ready) => ready.call(request).await,
                None => call_when_ready(self.unready.clone(), request).await,
            }
        }
    }

    fn polled(&self) -> Option<u64> {
        POLLED.get().filter(|ticket| ticket.table == self.address()).map(|ticket| ticket.number)
    }

    /// A call from another task has no number, and takes the oldest. If it waited for readiness
    /// instead, it could wait for ever on the permit that its own request holds.
    fn take(&self, number: Option<u64>) -> Option<S> {
        match number {
            Some(number) => self.lock().remove(&number),
            None => self.lock().pop_first().map(|(_, ready)| ready),
        }
    }

    fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    fn lock(&self) -> MutexGuard<'_, BTreeMap<u64, S>> {
        self.ready.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct OnDrop<F: FnMut()>(F);

impl<F: FnMut()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        self.0();
    }
}
