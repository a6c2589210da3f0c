//! A value that threads and tasks use in turns.
//!
//! The value leaves the mutex for the length of a turn. So no lock is held while the user's code runs
//! or awaits, and a turn that ends in a panic or a cancellation just puts the value back.

use std::fmt;
use std::future::poll_fn;
use std::pin::pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use event_listener::Event;

use super::block_on::block_on;
use super::cycle::{self, Node, Role, Wait};

pub struct Gate<T: ?Sized> {
    node: Arc<Node>,
    shelf: Mutex<Shelf<T>>,
    returned: Event,
}

struct Shelf<T: ?Sized> {
    value: Option<Box<T>>,
    /// Until someone has had to wait, the end of a turn need not touch the event.
    was_contended: bool,
}

impl<T: ?Sized> Gate<T> {
    pub(crate) fn new(node: Node, value: Box<T>) -> Self {
        let shelf = Mutex::new(Shelf { value: Some(value), was_contended: false });
        Self { node: Arc::new(node), shelf, returned: Event::new() }
    }

    pub(super) fn node(&self) -> &Arc<Node> {
        &self.node
    }

    /// Waits for the value. Panics if its holder waits for the caller.
    pub async fn turn(&self) -> Turn<'_, T> {
        if let Some(turn) = self.try_turn() {
            return turn;
        }
        let _wait = Wait::begin(&self.node);
        loop {
            let returned = self.returned.listen();
            match self.try_turn() {
                Some(turn) => return turn,
                None => returned.await,
            }
        }
    }

    /// Runs `code` in a turn of its own, and blocks the thread until that comes.
    pub fn in_turn<R>(&self, code: impl FnOnce(&mut T) -> R) -> R {
        let mut turn = self.try_turn().unwrap_or_else(|| block_on(self.turn()));
        cycle::holding(&self.node, || code(turn.value()))
    }

    /// Polls `future` as the holder of the turn.
    pub async fn holding<F: Future>(&self, future: F) -> F::Output {
        let mut future = pin!(future);
        poll_fn(|context| cycle::holding(&self.node, || future.as_mut().poll(context))).await
    }

    fn try_turn(&self) -> Option<Turn<'_, T>> {
        let mut shelf = self.shelf();
        shelf.was_contended |= shelf.value.is_none();
        Some(Turn { value: Some(shelf.value.take()?), gate: self })
    }

    fn shelf(&self) -> MutexGuard<'_, Shelf<T>> {
        self.shelf.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Turn<'a, T: ?Sized> {
    gate: &'a Gate<T>,
    /// `None` only while the turn is dropped.
    value: Option<Box<T>>,
}

impl<T: ?Sized> Turn<'_, T> {
    pub fn value(&mut self) -> &mut T {
        self.value.as_mut().expect("a turn holds its value until it ends")
    }
}

impl<T: ?Sized> Drop for Turn<'_, T> {
    fn drop(&mut self) {
        let mut shelf = self.gate.shelf();
        shelf.value = self.value.take();
        let was_contended = shelf.was_contended;
        drop(shelf);
        if was_contended {
            // A generator's result serves every waiter, so none may depend on another being polled.
            self.gate.returned.notify(match self.gate.node.role {
                Role::Generator => usize::MAX,
                Role::State => 1,
            });
        }
    }
}

impl<T: ?Sized> fmt::Debug for Gate<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Gate").field(&self.node).finish()
    }
}

impl<T: ?Sized> fmt::Debug for Turn<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Turn").field(&self.gate).finish()
    }
}
