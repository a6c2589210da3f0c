//! What `run!`, `call!`, `void!`, `curry!`, `o!` and `y!` expand to.

use std::borrow::Borrow;
use std::marker::PhantomData;
use std::ops::Deref;

use super::fork::tied;
pub use super::infer::{InferredArguments, sort};
use super::library::Lib;
use super::weak::WeakLib;
use crate::error::Error;
use crate::sub::Sub;
use crate::support::Prefer;

#[inline]
pub fn run_inferred<R: 'static, A: InferredArguments>(
    lib: &Lib,
    name: &str,
    arguments: A,
) -> Result<R, Error> {
    arguments.run(lib, name)
}

#[inline]
pub fn run_spelled<F: ?Sized + Sync + 'static, A, R>(
    lib: &Lib,
    name: &str,
    arguments: A,
    call: impl FnOnce(&F, A) -> R,
) -> Result<R, Error> {
    lib.with_code(name, move |code| call(code, arguments))
}

pub fn get_or<F>(lib: &Lib, name: &str, no_op: impl FnOnce() -> Sub<F>) -> Result<Sub<F>, Error>
where
    F: ?Sized + Send + Sync,
{
    Ok(lib.get_if_present(name)?.unwrap_or_else(no_op))
}

/// `Default`, with a message for the result of `void!`'s no-op.
#[diagnostic::on_unimplemented(
    message = "`void!` needs a default for the result `{Self}`",
    label = "the no-op would have nothing to return",
    note = "implement `Default` for `{Self}`, or look the sub up with `Lib::get` and handle the error"
)]
pub trait NoOpResult {
    fn no_op_result() -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Default> NoOpResult for T {
    fn no_op_result() -> Self {
        Self::default()
    }
}

/// `Clone`, with a message for a curried value that the sub takes by value.
#[diagnostic::on_unimplemented(
    message = "this value is cloned for each call, but `{Self}` is not `Clone`",
    label = "curried for a parameter that takes it by value",
    note = "implement `Clone` for `{Self}`, or let the sub take `&{Self}`"
)]
pub trait Curried {
    fn for_one_call(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Clone> Curried for T {
    #[inline]
    fn for_one_call(&self) -> Self {
        self.clone()
    }
}

/// Lends a curried value to a `&dyn Trait` parameter. Coercion alone would try to unsize a `Box` or
/// an `Arc` rather than look inside it.
pub struct CurriedDyn<'a, T: ?Sized, V>(&'a V, PhantomData<T>);

pub fn curried_dyn<T: ?Sized, V>(value: &V) -> Prefer<CurriedDyn<'_, T, V>> {
    Prefer(CurriedDyn(value, PhantomData))
}

impl<'a, T: ?Sized, V: Borrow<T>> Prefer<CurriedDyn<'a, T, V>> {
    pub fn lend(&self) -> &'a T {
        self.0.0.borrow()
    }
}

impl<'a, T: ?Sized, V> CurriedDyn<'a, T, V> {
    pub fn lend(&self) -> &'a V {
        self.0
    }
}

/// A name that `y!` looks up at each call.
pub struct LateName {
    lib: Held,
    name: Box<str>,
}

/// The library of a [`LateName`], held as strongly as the user's handle was.
pub enum Held {
    Strong(Lib),
    Weak(WeakLib),
    /// A fork of a library that was held strongly. The fork holds the sub, which therefore must not hold
    /// the fork. If the sub outlives it, the original serves.
    Forked {
        fork: WeakLib,
        original: Lib,
    },
}

impl LateName {
    pub fn new(lib: &(impl Hold + ?Sized), name: &str) -> Self {
        Self { lib: lib.hold(), name: name.into() }
    }

    pub fn get<F: ?Sized + Send + Sync>(&self) -> Result<Sub<F>, Error> {
        match &self.lib {
            Held::Strong(lib) => lib.get(&self.name),
            Held::Weak(weak) => weak.upgrade_for(&self.name)?.get(&self.name),
            Held::Forked { fork, original } => {
                fork.upgrade().as_ref().unwrap_or(original).get(&self.name)
            }
        }
    }
}

/// The sub of a `y!`, which `make` builds from the user's closure and values in `state`.
pub fn late_bound<State: Clone + Send + Sync + 'static, F: ?Sized + Send + Sync>(
    state: State,
    late: LateName,
    make: fn(State, LateName) -> Sub<F>,
) -> Sub<F> {
    let (name, lib, original) = match &late.lib {
        Held::Strong(lib) => (late.name.clone(), lib.weak(), Some(lib.clone())),
        Held::Weak(lib) | Held::Forked { fork: lib, .. } => (late.name.clone(), lib.clone(), None),
    };
    tied(&make(state.clone(), late), lib, move |fork| {
        let lib = match original.clone() {
            Some(original) => Held::Forked { fork, original },
            None => Held::Weak(fork),
        };
        make(state.clone(), LateName { lib, name: name.clone() })
    })
}

/// What `y!` takes as its library: a `Lib`, a `WeakLib`, or anything that derefs to one.
#[diagnostic::on_unimplemented(
    message = "expected a library, found `{Self}`",
    label = "write a `Lib`, a package, or `lib.weak()`"
)]
pub trait Hold {
    fn hold(&self) -> Held;
}

impl Hold for Lib {
    fn hold(&self) -> Held {
        Held::Strong(self.clone())
    }
}

impl Hold for WeakLib {
    fn hold(&self) -> Held {
        Held::Weak(self.clone())
    }
}

#[diagnostic::do_not_recommend]
impl<T: Deref<Target: Hold> + ?Sized> Hold for T {
    fn hold(&self) -> Held {
        (**self).hold()
    }
}
