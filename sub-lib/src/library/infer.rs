//! How `run!` finds a signature from its arguments.
//!
//! Each argument is sorted into owned, `&T` or `&mut T`. With one bound lifetime for each argument,
//! those kinds spell the very type that `sig!` does.

use std::marker::PhantomData;
use std::ops::Deref;

use crate::sub::every_arity;
use crate::{Error, Lib};

pub trait Kind: 'static {
    type Arg<'a>;
}

#[derive(Debug)]
pub struct Owned<T>(PhantomData<T>);
#[derive(Debug)]
pub struct Shared<T: ?Sized>(PhantomData<T>);
#[derive(Debug)]
pub struct Exclusive<T: ?Sized>(PhantomData<T>);

impl<T: 'static> Kind for Owned<T> {
    type Arg<'a> = T;
}

impl<T: ?Sized + 'static> Kind for Shared<T> {
    type Arg<'a> = &'a T;
}

impl<T: ?Sized + 'static> Kind for Exclusive<T> {
    type Arg<'a> = &'a mut T;
}

/// An argument that knows its kind.
pub struct Passed<'a, K: Kind>(K::Arg<'a>);

/// In `Sort::of(&x).pass(x)`, method look-up tries the two reference types before it derefs to `Owned`.
#[derive(Debug)]
pub struct Sort<T>(Owned<T>);

impl<T> Sort<T> {
    #[inline(always)]
    pub fn of(_: &T) -> Self {
        Self(Owned(PhantomData))
    }
}

impl<T: ?Sized + 'static> Sort<&T> {
    #[inline(always)]
    pub fn pass<'a>(&self, argument: &'a T) -> Passed<'a, Shared<T>> {
        Passed(argument)
    }
}

impl<T: ?Sized + 'static> Sort<&mut T> {
    #[inline(always)]
    pub fn pass<'a>(&self, argument: &'a mut T) -> Passed<'a, Exclusive<T>> {
        Passed(argument)
    }
}

impl<T> Deref for Sort<T> {
    type Target = Owned<T>;

    #[inline(always)]
    fn deref(&self) -> &Owned<T> {
        &self.0
    }
}

impl<T: 'static> Owned<T> {
    #[inline(always)]
    pub fn pass(&self, argument: T) -> Passed<'static, Self> {
        Passed(argument)
    }
}

/// A tuple of `Passed` arguments.
pub trait Arguments {
    fn run<R: 'static>(self, lib: &Lib, name: &str) -> Result<R, Error>;
}

macro_rules! arguments {
    ($count:tt $($kind:ident $value:ident $lifetime:lifetime)*) => {
        impl<$($kind: Kind),*> Arguments for ($(Passed<'_, $kind>,)*) {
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
