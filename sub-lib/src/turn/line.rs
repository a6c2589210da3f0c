//! Decides whose turn is next.
//!
//! The end of a turn wakes one waiter, the oldest. Until that waiter is polled, anyone may take the
//! turn first, because a woken future may never be polled again and must not hold up later callers.
//! A waiter that does come back and finds the turn taken *insists*: from then on, no later caller overtakes it.
//!
//! ```text
//! A holds the turn, and B arrives     B sleeps
//! A's turn ends                       B is woken
//! A calls again at once               A takes the turn, since nobody insists
//! B is polled                         B finds the turn taken, and insists
//! A's turn ends, and A calls again    A sleeps, and B gets the turn
//! ```
//!
//! So every waiter gets its turn, and a turn costs one wake-up, however many are waiting.

use std::collections::BTreeMap;
use std::task::Waker;
use std::thread::{self, ThreadId};

/// How a caller waits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Caller {
    /// It blocks its thread.
    Sync,
    Async,
}

/// A waiter's number. They are handed out in the order of arrival.
pub(super) type Ticket = u64;

/// The callers that wait at one gate. One that has been woken, and has not come back yet, is in
/// neither map.
#[derive(Default)]
pub(super) struct Line {
    sleeping: BTreeMap<Ticket, Waiter>,
    insisting: BTreeMap<Ticket, Waiter>,
    issued: Ticket,
}

/// A caller in the line, and the means to wake it.
pub(super) struct Waiter {
    pub(super) waker: Waker,
    /// The thread that last polled it, if it is a task.
    task_on: Option<ThreadId>,
}

impl Waiter {
    pub(super) fn new(waker: Waker, caller: Caller) -> Self {
        Self { waker, task_on: (caller == Caller::Async).then(|| thread::current().id()) }
    }
}

// The methods return the waiters that they take out. Waking or dropping a waker runs an executor's
// code, so the gate does that only after it has let go of its lock.
impl Line {
    /// Whether this caller may take a turn that is free. A newcomer has no ticket.
    ///
    /// A caller that is older than all who insist must be let in. If it insisted instead, it would be
    /// first in line at a free turn, and nothing would wake it.
    pub(super) fn admits(&self, ticket: Option<Ticket>) -> bool {
        self.insisting.keys().next().is_none_or(|&first| ticket.is_some_and(|own| own <= first))
    }

    /// Records that a caller could not take the turn, and gives it a ticket if it has none.
    pub(super) fn wait(&mut self, ticket: &mut Option<Ticket>, waiter: Waiter) -> Option<Waiter> {
        match *ticket {
            Some(own) if self.sleeping.contains_key(&own) => self.sleeping.insert(own, waiter),
            Some(own) => self.insisting.insert(own, waiter),
            None => {
                self.issued += 1;
                self.sleeping.insert(*ticket.insert(self.issued), waiter)
            }
        }
    }

    pub(super) fn leave(&mut self, ticket: Ticket) -> Option<Waiter> {
        self.sleeping.remove(&ticket).or_else(|| self.insisting.remove(&ticket))
    }

    /// Whom to wake, now that the turn is free.
    #[inline]
    pub(super) fn next(&mut self) -> Option<Waker> {
        match self.insisting.values().next() {
            Some(first) => Some(first.waker.clone()),
            None => self.sleeping.pop_first().map(|(_, first)| first.waker),
        }
    }

    /// Takes out the tasks that cannot run while this thread is blocked, so that it does not wait
    /// behind them. Once woken, they come back when they can.
    pub(super) fn take_tasks_of_this_thread(&mut self) -> Vec<Waiter> {
        let this_thread = Some(thread::current().id());
        let all = self.sleeping.iter().chain(&self.insisting);
        let tickets: Vec<Ticket> =
            all.filter(|(_, waiter)| waiter.task_on == this_thread).map(|(&own, _)| own).collect();
        tickets.into_iter().filter_map(|ticket| self.leave(ticket)).collect()
    }

    pub(super) fn into_waiters(self) -> impl Iterator<Item = Waiter> {
        self.insisting.into_values().chain(self.sleeping.into_values())
    }
}
