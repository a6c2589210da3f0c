//! Turns a wait that could never end into a panic.
//!
//! Each thread knows which turns the code on its stack holds; a future restores its own at each poll.
//! Whoever has to wait while it holds a turn enters "this turn waits for that one" in a global graph.
//! The graph knows neither threads nor tasks, so one search finds the cycles of both.
//!
//! An edge may be out of date, because a future that waited can be put aside without being dropped.
//! So the wait that closes a cycle first asks the others whether they are still awaited:
//!
//! ```text
//! the turn at `hen` awaits `egg`    the edge hen -> egg
//! the turn at `egg` awaits `hen`    the edge egg -> hen closes a cycle, so the first wait is woken
//! the first wait is polled again    that confirms its edge, and wakes the second wait
//! the second wait is polled again   every edge was seen since this wait began, so it panics
//! ```
//!
//! If the first wait has been put aside, the third step never happens, and nothing is reported.

use std::cell::RefCell;
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::sync::Arc;
use std::task::Waker;

use super::label::{GateLabel, report_cycle};
use crate::support::{Lock, OnDrop};

thread_local! {
    /// The gates whose turns the code on this thread's stack holds, outermost first.
    static HELD: RefCell<Vec<Arc<GateLabel>>> = const { RefCell::new(Vec::new()) };
}

/// Runs `code` as the holder of the turn at `gate`.
pub(super) fn holding<R>(gate: &Arc<GateLabel>, code: impl FnOnce() -> R) -> R {
    // The list may be gone if a thread-local's destructor calls a sub; the call still has to work.
    let _ = HELD.try_with(|held| held.borrow_mut().push(Arc::clone(gate)));
    let _leave = OnDrop(|| _ = HELD.try_with(|held| held.borrow_mut().pop()));
    code()
}

/// A reading of the graph's clock, which ticks at each poll of a wait.
type Tick = u64;

/// The addresses of a gate whose turn is held, and of a gate that this turn waits for.
type Ends = (usize, usize);

/// Which turns wait for which gates, in the whole process.
struct Graph {
    edges: BTreeMap<Ends, Edge>,
    now: Tick,
}

/// Says that the holder of one turn waits at the gate `to`.
struct Edge {
    to: Arc<GateLabel>,
    /// The waits that make this edge, by the tick at which each began.
    waits: BTreeMap<Tick, Waker>,
    last_polled: Tick,
    /// The waits that want to hear when one of these is polled again.
    askers: Vec<Waker>,
}

static GRAPH: Lock<Graph> = Lock::new(Graph { edges: BTreeMap::new(), now: 0 });

fn address(gate: &Arc<GateLabel>) -> usize {
    Arc::as_ptr(gate).addr()
}

/// One caller's wait at a gate.
#[derive(Default)]
pub(super) struct Wait {
    /// The turns that the caller holds, then the one that it wants. Empty if it is not in the graph.
    path: Vec<Arc<GateLabel>>,
    began: Option<Tick>,
}

impl Wait {
    /// Call this whenever a poll finds that the caller must go on waiting for `wanted`.
    pub(super) fn check_for_cycle(&mut self, wanted: &Arc<GateLabel>, waker: &Waker) {
        let mut path = HELD.try_with(|held| held.borrow().clone()).unwrap_or_default();
        if path.is_empty() {
            *self = Self::default();
            return;
        }
        path.push(Arc::clone(wanted));
        // A future may have been handed to the holder of another turn since its last poll.
        if !path.iter().map(address).eq(self.path.iter().map(address)) {
            *self = Self { path, began: None };
        }
        // Waking or dropping a waker runs an executor's code, so both wait until the lock is released.
        let (mut to_wake, mut to_drop) = (Vec::new(), Vec::new());
        let mut graph = GRAPH.lock();
        graph.now += 1;
        let (now, began) = (graph.now, *self.began.get_or_insert(graph.now));
        for (ends, to) in self.edges() {
            let edge = graph.edges.entry(ends).or_insert_with(|| Edge::to(to));
            edge.last_polled = now;
            to_drop.extend(edge.waits.insert(began, waker.clone()));
            to_wake.append(&mut edge.askers);
        }
        let cycle = graph.confirmed_cycle(wanted, began, waker, &mut to_wake);
        if cycle.is_some() {
            // Others must not take this wait for a real one while the panic hook runs.
            to_drop.append(&mut self.leave(&mut graph));
        }
        drop(graph);
        to_wake.into_iter().for_each(Waker::wake);
        if let Some(cycle) = cycle {
            report_cycle(&cycle);
        }
    }

    fn edges(&self) -> impl Iterator<Item = (Ends, &Arc<GateLabel>)> {
        self.path.windows(2).map(|pair| ((address(&pair[0]), address(&pair[1])), &pair[1]))
    }

    fn leave(&mut self, graph: &mut Graph) -> Vec<Waker> {
        let (mut wakers, began) = (Vec::new(), self.began.take().unwrap_or_default());
        for (ends, _) in self.edges() {
            let Some(edge) = graph.edges.get_mut(&ends) else { continue };
            wakers.extend(edge.waits.remove(&began));
            if edge.waits.is_empty() {
                wakers.append(&mut edge.askers);
                graph.edges.remove(&ends);
            }
        }
        wakers
    }
}

impl Drop for Wait {
    fn drop(&mut self) {
        if self.began.is_some() {
            let _dropped_after_the_lock = self.leave(&mut GRAPH.lock());
        }
    }
}

impl Edge {
    fn to(gate: &Arc<GateLabel>) -> Self {
        Self { to: Arc::clone(gate), waits: BTreeMap::new(), last_polled: 0, askers: Vec::new() }
    }
}

impl Graph {
    /// The cycle that a wait for `wanted` closes, if each of its edges was polled since that wait `began`.
    /// If there is only an unconfirmed one, the waits in doubt are added to `to_wake`.
    fn confirmed_cycle(
        &mut self,
        wanted: &Arc<GateLabel>,
        began: Tick,
        asker: &Waker,
        to_wake: &mut Vec<Waker>,
    ) -> Option<Vec<Arc<GateLabel>>> {
        // Only the youngest wait of a cycle reports it.
        let is_older = |edge: &Edge| edge.waits.keys().next().is_some_and(|&first| first <= began);
        self.cycle_through(wanted, |edge| is_older(edge))?;
        self.cycle_through(wanted, |edge| {
            let is_in_doubt = edge.last_polled < began;
            if is_in_doubt {
                if edge.askers.is_empty() {
                    to_wake.extend(edge.waits.values().cloned());
                }
                if !edge.askers.last().is_some_and(|last| last.will_wake(asker)) {
                    edge.askers.push(asker.clone());
                }
            }
            is_older(edge) && !is_in_doubt
        })
    }

    /// The shortest way from `start` back to it, along the edges that `follows` accepts.
    fn cycle_through(
        &mut self,
        start: &Arc<GateLabel>,
        mut follows: impl FnMut(&mut Edge) -> bool,
    ) -> Option<Vec<Arc<GateLabel>>> {
        let mut reached_from: HashMap<usize, Arc<GateLabel>> = HashMap::new();
        let mut queue = VecDeque::from([Arc::clone(start)]);
        while let Some(gate) = queue.pop_front() {
            let from = address(&gate);
            for (&(_, to), edge) in self.edges.range_mut((from, 0)..=(from, usize::MAX)) {
                if !follows(edge) {
                    continue;
                }
                if to == address(start) {
                    let back = |gate: &Arc<GateLabel>| reached_from.get(&address(gate)).cloned();
                    let mut cycle: Vec<_> = std::iter::successors(Some(gate), back).collect();
                    cycle.reverse();
                    cycle.push(Arc::clone(start));
                    return Some(cycle);
                }
                if let Entry::Vacant(entry) = reached_from.entry(to) {
                    entry.insert(Arc::clone(&gate));
                    queue.push_back(Arc::clone(&edge.to));
                }
            }
        }
        None
    }
}
