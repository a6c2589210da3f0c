//! Subs that are built on their first call.
//!
//! # States
//!
//! Each deferred sub has one `Record`. That holds the generator behind a `Gate` (see `turn`), which
//! lends it to one caller at a time.
//!
//! ```text
//!            a caller takes the turn              the generator succeeds
//! waiting  -------------------------->  running  ------------------------>  generated
//!    ^                                     |
//!    +-------------------------------------+
//!       it fails, panics or is cancelled
//! ```
//!
//! | State | The generator is | `Record::generated` | A caller that arrives |
//! |---|---|---|---|
//! | waiting | in the gate | is empty | takes the turn, and runs the generator |
//! | running | with the holder of the turn | is empty | waits in line, or panics if that closes a cycle |
//! | generated | dropped, and the gate is closed | holds the sub | calls that sub |
//!
//! Say that two threads make the first call together. Both find no code in the macro's
//! `DeferredItem` or `DeferredValue`, and go on to `Record::generate`. One gets the turn and runs
//! the generator, while the other sleeps. On success the first stores the sub and only then closes
//! the gate, so the second wakes to find the sub there. On failure the generator goes back into the
//! gate, and the second thread runs it anew. Once the typed code has been cached, a call takes no
//! lock.
//!
//! # Locks
//!
//! A turn is not a lock. No mutex is held while a generator runs, so it may call or make other
//! deferred subs. `turn` reports a cycle of turns, which therefore need no order. The mutexes are
//! these:
//!
//! | Lock | Guards | May be taken while it is held |
//! |---|---|---|
//! | `LINKING` in `generation.rs` | storing a generated sub that is itself deferred | `INDEX`, an item's `LazyLock`, `LIVE` |
//! | an item's `LazyLock` | making the item's record | `LIVE` |
//! | `INDEX` in `items.rs` | the map from installed functions to items | none |
//! | `LIVE` in `record.rs` | the list of all records, which a record leaves when it is dropped | none |
//! | a gate's `shelf` | the generator between turns, and the line of waiters | none |
//! | `GRAPH` in `turn/cycle.rs` | which turn waits for which | none |

#[doc(hidden)]
mod failure;
mod generation;
#[doc(hidden)]
mod generator;
#[doc(hidden)]
pub(crate) mod glue;
mod info;
mod items;
mod macros;
#[doc(hidden)]
mod record;
mod sub_handle;
mod undefer;

pub use info::{DeferInfo, defer_info};
pub use sub_handle::SubHandle;
pub use undefer::{
    undefer_all, undefer_all_async, undefer_package, undefer_package_async, undefer_sub,
    undefer_sub_async,
};
