//! Small tools that several modules share. They know nothing of subs.

mod arity;
mod by_type;
mod either;
mod in_place;
mod lock;
mod on_drop;
mod prefer;

#[cfg(feature = "serde")]
pub(crate) use arity::MOST_PARAMETERS;
pub(crate) use arity::{every_arity, shown_once};
pub(crate) use by_type::ByType;
pub(crate) use either::EitherFuture;
pub(crate) use in_place::pin_in_place;
pub(crate) use lock::{Lock, ignore_poison};
pub(crate) use on_drop::OnDrop;
pub use prefer::Prefer;
