//! A pipe under its name with its type erased, and the table that keeps such steps in order.

mod async_step;
mod named;
mod packaging;
mod signatures;
mod step;
mod stored;
mod table;

pub(super) use async_step::{AsyncPipeStep, BoxedAsyncStep, EarlyEnd, NamedAsyncPipe};
pub(super) use named::NamedPipe;
pub(super) use packaging::{CALL, full_name};
pub(super) use step::{BoxedStep, PipeStep, any_stops};
pub(super) use stored::StoredPipe;
pub(super) use table::{PipeTable, Side};
