//! Turns a wait that could never end into a panic.
//!
//! Each thread knows which turns the code on its stack holds; a future restores its own at each poll.
//! Whoever has to wait enters "this turn waits for that one" in a global graph. The graph knows
//! neither threads nor tasks, so one search finds the cycles of both.

use std::cell::RefCell;
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::fmt;
use std::panic::Location;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::error::Ticked;
use crate::sub::{ANONYMOUS, split_name};

/// What callers take turns at: a sub's generator, or its state.
#[derive(Clone, Debug)]
pub struct Node {
    pub(crate) name: Box<str>,
    pub(crate) location: &'static Location<'static>,
    pub(crate) role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Generator,
    State,
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Ticked(&self.name))?;
        if split_name(&self.name).1 == ANONYMOUS {
            write!(f, " ({})", self.location)?;
        }
        Ok(())
    }
}

/// Panics with the names in `cycle`, whose first and last node are the same.
pub(super) fn report(cycle: &[Arc<Node>]) -> ! {
    let names: Vec<_> = cycle.iter().map(ToString::to_string).collect();
    let fault = match cycle.first().map(|node| node.role) {
        Some(Role::State) => {
            "re-entry into a quoted sub whose `mut` captures are in use, in a cycle"
        }
        _ => "deferred subs need each other to be generated, in a cycle",
    };
    panic!("{fault}: {}", names.join(" -> "))
}

thread_local! {
    /// Outermost first.
    static HELD: RefCell<Vec<Arc<Node>>> = const { RefCell::new(Vec::new()) };
}

/// Runs `code` as the holder of `node`'s turn.
pub(super) fn holding<R>(node: &Arc<Node>, code: impl FnOnce() -> R) -> R {
    struct Leave;
    impl Drop for Leave {
        fn drop(&mut self) {
            let _ = HELD.try_with(|held| held.borrow_mut().pop());
        }
    }
    // The list may be gone if a thread-local's destructor calls a sub; the call still has to work.
    let _leave = HELD.try_with(|held| held.borrow_mut().push(Arc::clone(node))).map(|()| Leave);
    code()
}

/// From the address of a node to those that its holder waits for. It never holds a cycle for long.
type Graph = BTreeMap<usize, Vec<Arc<Node>>>;

fn graph() -> MutexGuard<'static, Graph> {
    static GRAPH: Mutex<Graph> = Mutex::new(BTreeMap::new());
    GRAPH.lock().unwrap_or_else(PoisonError::into_inner)
}

fn address(node: &Arc<Node>) -> usize {
    Arc::as_ptr(node).addr()
}

/// A wait's place in the graph: the turns that are held, then the one that is wanted.
pub(super) struct Wait(Vec<Arc<Node>>);

impl Wait {
    /// Panics if `wanted` itself waits for a turn that the caller holds.
    pub(super) fn begin(wanted: &Arc<Node>) -> Option<Self> {
        let mut path = HELD.try_with(|held| held.borrow().clone()).ok()?;
        if path.is_empty() {
            return None;
        }
        path.push(Arc::clone(wanted));
        let wait = Self(path);
        let mut graph = graph();
        for (from, to) in wait.edges() {
            graph.entry(from).or_default().push(Arc::clone(to));
        }
        let Some(cycle) = cycle_through(wanted, &graph) else {
            return Some(wait);
        };
        // Others must not take this wait for a real one while the panic hook runs.
        let mut wait = wait;
        wait.leave(&mut graph);
        drop(graph);
        report(&cycle)
    }

    fn edges(&self) -> impl Iterator<Item = (usize, &Arc<Node>)> {
        self.0.iter().map(address).zip(self.0.iter().skip(1))
    }

    fn leave(&mut self, graph: &mut Graph) {
        for (from, to) in self.edges() {
            let targets = graph.entry(from).or_default();
            if let Some(index) = targets.iter().position(|target| Arc::ptr_eq(target, to)) {
                targets.swap_remove(index);
            }
            if targets.is_empty() {
                graph.remove(&from);
            }
        }
        self.0.clear();
    }
}

impl Drop for Wait {
    fn drop(&mut self) {
        self.leave(&mut graph());
    }
}

/// The shortest way from `start` back to it.
fn cycle_through(start: &Arc<Node>, graph: &Graph) -> Option<Vec<Arc<Node>>> {
    let mut reached_from = HashMap::new();
    let mut queue = VecDeque::from([start]);
    while let Some(node) = queue.pop_front() {
        for next in graph.get(&address(node)).into_iter().flatten() {
            if Arc::ptr_eq(next, start) {
                let back = |node: &&Arc<Node>| reached_from.get(&address(node)).copied();
                let mut cycle: Vec<_> = std::iter::successors(Some(node), back).cloned().collect();
                cycle.reverse();
                cycle.push(Arc::clone(start));
                return Some(cycle);
            }
            if let Entry::Vacant(entry) = reached_from.entry(address(next)) {
                entry.insert(node);
                queue.push_back(next);
            }
        }
    }
    None
}
