//! A value that threads and tasks use in turns.
//!
//! The value leaves the mutex for the length of a turn. So no lock is held while the user's code runs
//! or awaits, and a turn that ends in a panic or a cancellation just puts the value back.

use std::future::poll_fn;
use std::pin::pin;
use std::sync::{Arc, MutexGuard};
use std::task::{Poll, Waker};

use super::block_on::block_on;
use super::cycle::{self, Wait};
use super::label::GateLabel;
use super::line::{Caller, Line, Ticket, Waiter};
use crate::support::Lock;

/// Lends a `T` to one caller at a time, until a turn [closes](Turn::close) it.
pub struct Gate<T: ?Sized> {
    label: Arc<GateLabel>,
    shelf: Lock<Shelf<T>>,
}

/// What a gate's mutex guards: the value between turns, and those who wait for it.
struct Shelf<T: ?Sized> {
    /// `None` during a turn, and for ever once the gate is closed.
    value: Option<Box<T>>,
    is_closed: bool,
    line: Line,
}

impl<T: ?Sized> Gate<T> {
    pub(crate) fn new(label: GateLabel, value: Box<T>) -> Self {
        let shelf = Shelf { value: Some(value), is_closed: false, line: Line::default() };
        Self { label: Arc::new(label), shelf: Lock::new(shelf) }
    }

    pub(crate) fn label(&self) -> &Arc<GateLabel> {
        &self.label
    }

    /// Waits for the value, or until a turn [closes](Turn::close) the gate. Panics if the holder of
    /// the turn waits for the caller.
    pub(crate) async fn turn_unless_closed(&self, caller: Caller) -> Option<Turn<'_, T>> {
        if let Some(turn) = self.try_turn() {
            return Some(turn);
        }
        let (mut place, mut wait) = (PlaceInLine { gate: self, ticket: None }, Wait::default());
        poll_fn(|context| {
            let turn = place.poll(context.waker(), caller);
            if turn.is_pending() {
                wait.check_for_cycle(&self.label, context.waker());
            }
            turn
        })
        .await
    }

    /// Waits for the value of a gate that is never closed.
    pub async fn turn(&self) -> Turn<'_, T> {
        self.turn_unless_closed(Caller::Async).await.expect(NEVER_CLOSED)
    }

    /// Runs `code` in a turn of its own, and blocks the thread until that comes.
    pub fn in_turn<R>(&self, code: impl FnOnce(&mut T) -> R) -> R {
        let turn = self.try_turn().or_else(|| block_on(self.turn_unless_closed(Caller::Sync)));
        let mut turn = turn.expect(NEVER_CLOSED);
        cycle::holding(&self.label, || code(turn.value()))
    }

    /// Runs `code` in the first turn in which it does not panic, and then closes the gate. Blocks the
    /// thread until this caller or another has done so.
    pub(crate) fn run_once(&self, code: impl FnOnce()) {
        if let Some(turn) = block_on(self.turn_unless_closed(Caller::Sync)) {
            cycle::holding(&self.label, code);
            turn.close();
        }
    }

    /// Polls `future` as the holder of the turn.
    pub async fn holding<F: Future>(&self, future: F) -> F::Output {
        let mut future = pin!(future);
        poll_fn(|context| cycle::holding(&self.label, || future.as_mut().poll(context))).await
    }

    fn try_turn(&self) -> Option<Turn<'_, T>> {
        let value = self.shelf.lock().take_for(None)?;
        Some(Turn { gate: self, value: Some(value) })
    }
}

const NEVER_CLOSED: &str = "the gate of a quoted sub's state is never closed";

impl<T: ?Sized> Shelf<T> {
    fn take_for(&mut self, ticket: Option<Ticket>) -> Option<Box<T>> {
        self.value.take_if(|_| self.line.admits(ticket))
    }
}

/// Lets go of the lock, and wakes the next waiter if the turn is free.
fn pass_on<T: ?Sized>(mut shelf: MutexGuard<'_, Shelf<T>>) {
    let next = if shelf.value.is_some() { shelf.line.next() } else { None };
    drop(shelf);
    if let Some(next) = next {
        next.wake();
    }
}

/// A caller that waits. If it is dropped instead of served, the next one is woken in its place.
struct PlaceInLine<'a, T: ?Sized> {
    gate: &'a Gate<T>,
    ticket: Option<Ticket>,
}

impl<'a, T: ?Sized> PlaceInLine<'a, T> {
    fn poll(&mut self, waker: &Waker, caller: Caller) -> Poll<Option<Turn<'a, T>>> {
        let waiter = Waiter::new(waker.clone(), caller);
        let mut shelf = self.gate.shelf.lock();
        let blocks_now = caller == Caller::Sync && self.ticket.is_none();
        let stranded = if blocks_now { shelf.line.take_tasks_of_this_thread() } else { Vec::new() };
        let (turn, _replaced) = match shelf.take_for(self.ticket) {
            None if !shelf.is_closed => (Poll::Pending, shelf.line.wait(&mut self.ticket, waiter)),
            value => (
                Poll::Ready(value.map(|value| Turn { gate: self.gate, value: Some(value) })),
                self.ticket.take().and_then(|ticket| shelf.line.leave(ticket)),
            ),
        };
        // If the turn is free, it may have been kept for one of the tasks that just left the line.
        // The next waiter must then hear of it.
        if stranded.is_empty() {
            drop(shelf)
        } else {
            pass_on(shelf)
        }
        stranded.into_iter().for_each(|task| task.waker.wake());
        turn
    }
}

impl<T: ?Sized> Drop for PlaceInLine<'_, T> {
    fn drop(&mut self) {
        if let Some(ticket) = self.ticket {
            let mut shelf = self.gate.shelf.lock();
            let _left = shelf.line.leave(ticket);
            pass_on(shelf);
        }
    }
}

/// One caller's use of a gate's value. Dropping it puts the value back and wakes the next waiter.
pub struct Turn<'a, T: ?Sized> {
    gate: &'a Gate<T>,
    /// `None` only while the turn ends.
    value: Option<Box<T>>,
}

impl<T: ?Sized> Turn<'_, T> {
    pub fn value(&mut self) -> &mut T {
        self.value.as_mut().expect("a turn holds its value until it ends")
    }

    /// Ends the last turn, and sends every waiter on its way. The value is dropped only then, because
    /// its destructor may itself come to this gate.
    pub(crate) fn close(mut self) {
        let _value = self.value.take();
        let mut shelf = self.gate.shelf.lock();
        shelf.is_closed = true;
        let line = std::mem::take(&mut shelf.line);
        drop(shelf);
        line.into_waiters().for_each(|waiter| waiter.waker.wake());
    }
}

impl<T: ?Sized> Drop for Turn<'_, T> {
    fn drop(&mut self) {
        let mut shelf = self.gate.shelf.lock();
        shelf.value = self.value.take();
        pass_on(shelf);
    }
}
