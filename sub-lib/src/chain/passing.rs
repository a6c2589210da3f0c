//! How a stage takes the running value and its further arguments.
//!
//! Each way is a marker type, so that one signature can be written for all of them.

use std::borrow::Borrow;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use crate::sub::passing::{Exclusive, Owned, Shared};
use crate::support::every_arity;

/// Marks a further `&X` parameter that has the same lifetime as the first, as in
/// `fn<'a>(&'a str, &'a str)`.
pub struct Tied<X: ?Sized>(PhantomData<X>);

/// Marks a further `Option<&X>` parameter.
pub struct Optional<X: ?Sized>(PhantomData<X>);

/// Names the type that a chain stores in order to lend a `&Self`, such as `String` for `str`.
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

/// Finds the marker `Kind` for a parameter of type `Self` that is fed from a stored `T`. For a
/// `&str` and a `String`, that is `Shared<str>`.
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
pub trait FurtherParam: 'static {
    type Stored: Send + Sync + 'static;
    /// The parameter's type. `'own` is a lifetime of its own, and `'first` that of the first
    /// parameter.
    type Passed<'own, 'first>;

    fn pass(stored: &Self::Stored) -> Self::Passed<'_, '_>;
}

impl<T: Clone + Send + Sync + 'static> FurtherParam for Owned<T> {
    type Stored = T;
    type Passed<'own, 'first> = T;

    fn pass(stored: &T) -> T {
        stored.clone()
    }
}

impl<X: View<Owner: Send + Sync> + ?Sized> FurtherParam for Shared<X> {
    type Stored = X::Owner;
    type Passed<'own, 'first> = &'own X;

    fn pass(stored: &X::Owner) -> &X {
        stored.borrow()
    }
}

impl<X: View<Owner: Send + Sync> + ?Sized> FurtherParam for Tied<X> {
    type Stored = X::Owner;
    type Passed<'own, 'first> = &'first X;

    fn pass(stored: &X::Owner) -> &X {
        stored.borrow()
    }
}

impl<X: View<Owner: Send + Sync> + ?Sized> FurtherParam for Optional<X> {
    type Stored = Option<X::Owner>;
    type Passed<'own, 'first> = Option<&'own X>;

    fn pass(stored: &Self::Stored) -> Option<&X> {
        stored.as_ref().map(Borrow::borrow)
    }
}

/// A tuple of [`FurtherParam`]s.
pub trait FurtherParams: 'static {
    type Stored: Send + Sync + 'static;
}

/// A function that can be called with the running value and the stored arguments.
pub trait CallWithValue<'a, V: Input, A: FurtherParams> {
    type Output;

    fn call_with(&self, value: V::Passed<'a>, args: &'a A::Stored) -> Self::Output;
}

/// A function that takes a `First`, then the arguments `Args` in the ways `A`, and returns `R`.
///
/// This only steers inference: it lets the compiler read the parameters off the function, where
/// [`CallWithValue`] needs to be told them.
pub trait Reads<First, Further, R, Args, A> {}

macro_rules! params {
    (0) => {};
    ($count:tt $first:tt $([$param:ident $value:ident $own:lifetime $way:ident $stored:ident])*) => {
        impl<$($way: FurtherParam),*> FurtherParams for ($($way,)*) {
            type Stored = ($($way::Stored,)*);
        }

        impl<'a, Code, V: Input, $($way: FurtherParam,)* R> CallWithValue<'a, V, ($($way,)*)> for Code
        where
            Code: Fn(V::Passed<'a>, $($way::Passed<'a, 'a>),*) -> R + ?Sized,
        {
            type Output = R;

            #[inline]
            fn call_with(&self, value: V::Passed<'a>, ($($value,)*): &'a ($($way::Stored,)*)) -> R {
                self(value, $($way::pass($value)),*)
            }
        }

        impl<Code, First, $($way, $param: Takes<$stored, $way>, $stored,)* R>
            Reads<First, ($($param,)*), R, ($($stored,)*), ($($way,)*)> for Code
        where
            Code: Fn(First, $($param),*) -> R + ?Sized,
        {
        }
    };
}

every_arity!(params);
