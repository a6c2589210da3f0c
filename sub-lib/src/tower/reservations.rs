//! Carries each request's ready service past the layers of a `Middler`.
//!
//! Those are linked once, and pass on nothing but the request. So the service waits in a
//! [`Reservation`], and while the request's future is polled, a thread-local says which one is its own.
//! Only a maker or an `OwnedNext` can move a request to another task;
//! `makers.rs` follows it there.

use std::any::Any;
use std::cell::Cell;
use std::future::poll_fn;
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::support::{Lock, OnDrop};

/// The service that was polled ready for one request, until the request's first call takes it.
pub(super) struct Reservation<S> {
    /// Requests are numbered in the order of their arrival.
    pub(super) number: u64,
    /// The address of the [`Desk`] that issued it.
    desk: usize,
    ready: Lock<Option<S>>,
}

thread_local! {
    static POLLED: Cell<Option<Arc<dyn Any + Send + Sync>>> = const { Cell::new(None) };
}

/// Issues the reservations of one linked service.
#[derive(Default)]
pub(super) struct Desk {
    issued: AtomicU64,
}

impl Desk {
    pub(super) fn reserve<S>(&self, ready: S) -> Arc<Reservation<S>> {
        let number = self.issued.fetch_add(1, Ordering::Relaxed);
        Arc::new(Reservation { number, desk: self.address(), ready: Lock::new(Some(ready)) })
    }

    /// The reservation of the request that this thread is polling, if this desk issued it.
    pub(super) fn polled<S: Send + 'static>(&self) -> Option<Arc<Reservation<S>>> {
        let polled = POLLED.take();
        POLLED.set(polled.clone());
        polled?.downcast::<Reservation<S>>().ok().filter(|own| own.desk == self.address())
    }

    fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}

impl<S: Send + 'static> Reservation<S> {
    pub(super) fn take(&self) -> Option<S> {
        self.ready.lock().take()
    }

    pub(super) fn is_used(&self) -> bool {
        self.ready.lock().is_none()
    }

    /// Runs `code` as part of this request.
    pub(super) fn enter<R>(self: &Arc<Self>, code: impl FnOnce() -> R) -> R {
        let mut outer = POLLED.replace(Some(self.clone()));
        let _restore = OnDrop(|| POLLED.set(outer.take()));
        code()
    }

    /// Polls `future` as part of this request.
    pub(super) async fn follow<F: Future>(self: Arc<Self>, future: F) -> F::Output {
        let mut future = pin!(future);
        poll_fn(|context| self.enter(|| future.as_mut().poll(context))).await
    }
}
