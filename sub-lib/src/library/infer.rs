//! How `run!` finds a signature from its arguments.
//!
//! Each argument is sorted into one of three kinds. In
//! `run!(lib, "pad", &text, 8_usize => String)`, with a `String` as `text`, those are
//! `Shared<String>` and `Owned<usize>`. Giving each reference a lifetime of its own then spells
//! `dyn for<'a> Fn(&'a String, usize) -> String`, the very type that `sig!` writes for that
//! signature.

use std::marker::PhantomData;
use std::ops::Deref;

use super::library::Lib;
use crate::error::Error;
use crate::sub::passing::{Exclusive, Owned, Shared};
use crate::support::{Prefer, every_arity};

/// Gives the parameter type that a marker stands for, borrowing for `'a` if it is a reference.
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

/// An argument, with its kind `K` in its type.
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

/// No type implements this, but rustc cannot rule that out for a type that it has yet to infer.
pub trait NotInferredYet {
    fn unreachable<'a>() -> &'a Self;
}

/// For an argument of unknown type, rustc would report that several `pass` methods apply. With this
/// impl, its search for the method first derefs to that type, and so it asks for an annotation.
impl<T: NotInferredYet> Deref for Sort<T> {
    type Target = T;

    fn deref(&self) -> &T {
        T::unreachable()
    }
}

/// A tuple of `Passed` arguments, which can call a sub of the signature that their kinds spell.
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
