//! How a stage takes the running value and its further arguments.
//!
//! Each way is a marker type, so that one signature can be written for all of them.

use std::borrow::Borrow;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

/// A `T` parameter.
#[derive(Debug)]
pub struct Owned<T: ?Sized>(PhantomData<T>);

/// A `&X` parameter.
#[derive(Debug)]
pub struct Shared<X: ?Sized>(PhantomData<X>);

/// A `&mut T` parameter.
#[derive(Debug)]
pub struct Exclusive<T: ?Sized>(PhantomData<T>);

/// A further `&X` parameter that has the lifetime of the first.
#[derive(Debug)]
pub struct Tied<X: ?Sized>(PhantomData<X>);

/// A further `Option<&X>` parameter.
#[derive(Debug)]
pub struct Optional<X: ?Sized>(PhantomData<X>);

/// What a `&Self` parameter can borrow from.
pub trait View: 'static {
    type Owner: Borrow<Self> + 'static;
}

impl<T: 'static> View for T {
    type Owner = T;
}

impl View for str {
    type Owner = String;
}

impl<T: 'static> View for [T] {
    type Owner = Vec<T>;
}

impl View for Path {
    type Owner = PathBuf;
}

/// A parameter of type `Self` takes a stored `T` in the way `Kind`.
pub trait Takes<T, Kind> {}

impl<T> Takes<T, Owned<T>> for T {}
impl<T, X: View<Owner = T> + ?Sized> Takes<T, Shared<X>> for &X {}
impl<T> Takes<T, Exclusive<T>> for &mut T {}

/// The way in which the first parameter takes the running value.
pub trait Input: 'static {
    type Value: 'static;
    type Passed<'a>;
    const CONSUMES: bool = false;
}

impl<T: 'static> Input for Owned<T> {
    type Value = T;
    type Passed<'a> = T;
    const CONSUMES: bool = true;
}

impl<X: View + ?Sized> Input for Shared<X> {
    type Value = X::Owner;
    type Passed<'a> = &'a X;
}

impl<T: 'static> Input for Exclusive<T> {
    type Value = T;
    type Passed<'a> = &'a mut T;
}

/// The way in which a further parameter takes its stored argument.
pub trait Param: 'static {
    type Stored: Send + Sync + 'static;
    type Passed<'own, 'first>;

    fn pass(stored: &Self::Stored) -> Self::Passed<'_, '_>;
}

impl<T: Clone + Send + Sync + 'static> Param for Owned<T> {
    type Stored = T;
    type Passed<'own, 'first> = T;

    fn pass(stored: &T) -> T {
        stored.clone()
    }
}

impl<X: View<Owner: Send + Sync> + ?Sized> Param for Shared<X> {
    type Stored = X::Owner;
    type Passed<'own, 'first> = &'own X;

    fn pass(stored: &X::Owner) -> &X {
        stored.borrow()
    }
}

impl<X: View<Owner: Send + Sync> + ?Sized> Param for Tied<X> {
    type Stored = X::Owner;
    type Passed<'own, 'first> = &'first X;

    fn pass(stored: &X::Owner) -> &X {
        stored.borrow()
    }
}

impl<X: View<Owner: Send + Sync> + ?Sized> Param for Optional<X> {
    type Stored = Option<X::Owner>;
    type Passed<'own, 'first> = Option<&'own X>;

    fn pass(stored: &Self::Stored) -> Option<&X> {
        stored.as_ref().map(Borrow::borrow)
    }
}

/// A tuple of [`Param`]s.
pub trait Params: 'static {
    type Stored: Send + Sync + 'static;
}

/// A function that can be called with the running value and the stored arguments.
pub trait Call<'a, V: Input, A: Params> {
    type Output;

    fn call_with(&self, value: V::Passed<'a>, args: &'a A::Stored) -> Self::Output;
}

/// A function that takes a `First`, then the arguments `Args` in the ways `A`, and returns `R`.
///
/// This only steers inference: it lets the compiler read the parameters off the function, where
/// [`Call`] needs to be told them.
pub trait Reads<First, Further, R, Args, A> {}

macro_rules! params {
    ($([$kind:ident $param:ident $arg:ident $index:tt $own:lifetime])*) => {
        impl<$($kind: Param),*> Params for ($($kind,)*) {
            type Stored = ($($kind::Stored,)*);
        }

        impl<'a, F, V: Input, $($kind: Param,)* R> Call<'a, V, ($($kind,)*)> for F
        where
            F: Fn(V::Passed<'a>, $($kind::Passed<'a, 'a>),*) -> R + ?Sized,
        {
            type Output = R;

            #[inline]
            fn call_with(&self, value: V::Passed<'a>, _args: &'a ($($kind::Stored,)*)) -> R {
                self(value, $($kind::pass(&_args.$index)),*)
            }
        }

        impl<F, First, $($kind, $param: Takes<$arg, $kind>, $arg,)* R>
            Reads<First, ($($param,)*), R, ($($arg,)*), ($($kind,)*)> for F
        where
            F: Fn(First, $($param),*) -> R + ?Sized,
        {
        }
    };
}

/// Calls `$each!` once for each number of further parameters, from none to eleven.
macro_rules! for_each_arity {
    ($each:ident) => {
        $crate::chain::passing::for_each_arity! { $each []
            [K0 P0 A0 0 'k0] [K1 P1 A1 1 'k1] [K2 P2 A2 2 'k2] [K3 P3 A3 3 'k3]
            [K4 P4 A4 4 'k4] [K5 P5 A5 5 'k5] [K6 P6 A6 6 'k6] [K7 P7 A7 7 'k7]
            [K8 P8 A8 8 'k8] [K9 P9 A9 9 'k9] [K10 P10 A10 10 'k10]
        }
    };
    ($each:ident [$($done:tt)*]) => {
        $each!($($done)*);
    };
    ($each:ident [$($done:tt)*] $next:tt $($rest:tt)*) => {
        $each!($($done)*);
        $crate::chain::passing::for_each_arity!($each [$($done)* $next] $($rest)*);
    };
}

pub(super) use for_each_arity;

for_each_arity!(params);
