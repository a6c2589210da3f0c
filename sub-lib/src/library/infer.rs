//! How `run!` finds a signature from its arguments.
//!
//! Each argument is sorted into owned, `&T` or `&mut T`. With one bound lifetime for each argument,
//! those kinds spell the very type that `sig!` does.

use std::marker::PhantomData;

use super::library::Lib;
use crate::error::Error;
use crate::sub::passing::{Exclusive, Owned, Shared};
use crate::support::{Prefer, every_arity};

pub trait ArgumentKind: 'static {
    type Arg<'a>;
}

impl<T: 'static> ArgumentKind for Owned<T> {
    type Arg<'a> = T;
}

impl<T: ?Sized + 'static> ArgumentKind for Shared<T> {
    type Arg<'a> = &'a T;
}

impl<T: ?Sized + 'static> ArgumentKind for Exclusive<T> {
    type Arg<'a> = &'a mut T;
}

/// An argument that knows its kind.
pub struct Passed<'a, K: ArgumentKind>(K::Arg<'a>);

/// Finds the kind of an argument of type `T`. The macro writes `sort(&x).pass(x)`, which tries the two
/// reference types before it falls back to [`Owned`].
pub struct Sort<T>(PhantomData<T>);

#[inline(always)]
pub fn sort<T>(_: &T) -> Prefer<Sort<T>> {
    Prefer(Sort(PhantomData))
}

impl<T: ?Sized + 'static> Prefer<Sort<&T>> {
    #[inline(always)]
    pub fn pass<'a>(&self, argument: &'a T) -> Passed<'a, Shared<T>> {
        Passed(argument)
    }
}

impl<T: ?Sized + 'static> Prefer<Sort<&mut T>> {
    #[inline(always)]
    pub fn pass<'a>(&self, argument: &'a mut T) -> Passed<'a, Exclusive<T>> {
        Passed(argument)
    }
}

impl<T: 'static> Sort<T> {
    #[inline(always)]
    pub fn pass(&self, argument: T) -> Passed<'static, Owned<T>> {
        Passed(argument)
    }
}

/// A tuple of `Passed` arguments.
pub trait InferredArguments {
    fn run<R: 'static>(self, lib: &Lib, name: &str) -> Result<R, Error>;
}

macro_rules! arguments {
    ($count:tt $([$kind:ident $value:ident $lifetime:lifetime $($spare:tt)*])*) => {
        impl<$($kind: ArgumentKind),*> InferredArguments for ($(Passed<'_, $kind>,)*) {
            #[inline]
            fn run<R: 'static>(self, lib: &Lib, name: &str) -> Result<R, Error> {
                let ($($value,)*) = self;
                lib.with_code::<dyn for<$($lifetime),*> Fn($($kind::Arg<$lifetime>),*) -> R + Send + Sync, R>(
                    name,
                    move |code| code($($value.0),*),
                )
            }
        }
    };
}

every_arity!(arguments);
