//! Lets threads and tasks take turns at something that only one may use at a time: a generator, the
//! `mut` captures of a quoted sub, or the linking of a `middleware!` item.
//!
//! A plain mutex would not do. A turn may last across `.await`, and a wait that can never end must
//! be reported by name.

mod block_on;
mod cycle;
mod gate;
mod label;
mod line;

pub(crate) use block_on::block_on;
pub use gate::Gate;
pub use label::GateLabel;
pub(crate) use label::{Guarded, report_cycle};
pub(crate) use line::Caller;
