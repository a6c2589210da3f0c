//! What the macros use to make a `Sub`.

use std::marker::PhantomData;
use std::sync::Arc;

pub use super::about::{About, InstalledMeta, Origin};
pub use super::any_sub::AnyLinked;
pub use super::sub::LinkedSub;
use super::sub::Sub;
pub use crate::support::Prefer;

pub fn new<F: ?Sized>(about: About, code: Arc<F>, into_box: fn(Arc<F>) -> Box<F>) -> Sub<F> {
    Sub::from_parts(about, code, into_box)
}

/// Lets `sig!` choose between two types: it writes each as a parameter under `#[cfg]`, and one remains.
pub trait OnlyParameter {
    type Type: ?Sized;
}

impl<F: ?Sized> OnlyParameter for fn(PhantomData<F>) {
    type Type = F;
}

/// `!`, which stable Rust does not accept inside `dyn Fn`.
pub type Never = <fn() -> ! as Returns>::Output;

/// Names a function pointer's result, which is the one place where stable Rust lets `!` be written
/// as a type.
pub trait Returns {
    type Output;
}

impl<R> Returns for fn() -> R {
    type Output = R;
}
