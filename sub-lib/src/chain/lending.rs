//! Whether a stage of `chain!` gets the value or a loan of it, which only the compiler can tell.
//!
//! For `pad(8)`, the macro writes in short:
//!
//! ```text
//! let mut held = None;
//! let ref function = pad;
//! let (types, argument) = meet::<_, _, 2, 0>(function, value);
//! let argument = types.__pass_to_stage(&mut held, argument);      // by the first choice below that fits
//! let value = function(argument, 8);
//! ```
//!
//! The value is lent only if the stage takes a reference and the value is none, which could not compile
//! otherwise. Rust's coercions then make a `&str` of a `&String`. The value is moved at each step, since a
//! borrow would keep it in an async chain's future. The odd names of the methods keep them apart from those of the user's traits.

use std::convert::Infallible;
use std::marker::PhantomData;

use crate::support::{Prefer, every_arity};

/// Stands for a function `F` of `COUNT` parameters, which gets the value at the index `AT`.
pub struct Callee<F: ?Sized, const COUNT: usize, const AT: usize>(PhantomData<fn(&F)>);

/// A [`Callee`], and the type of the value.
pub struct Meeting<C, V>(PhantomData<fn(C, V)>);

type IfBorrowed<C, V> = Prefer<Meeting<C, V>>;
type IfCoerced<C, V> = Prefer<IfBorrowed<C, V>>;
type IfTaken<C, V> = Prefer<IfCoerced<C, V>>;

#[inline(always)]
pub fn meet<F: ?Sized, V, const COUNT: usize, const AT: usize>(
    _: &F,
    value: V,
) -> (IfTaken<Callee<F, COUNT, AT>, V>, V) {
    (Prefer(Prefer(Prefer(Meeting(PhantomData)))), value)
}

/// Borrows a variable as a call of it would: of a `&F` only the `F`, so that an async closure captures the same.
pub trait AsCallee {
    #[inline(always)]
    fn __as_callee(&self) -> &Self {
        self
    }
}

impl<F: ?Sized> AsCallee for F {}

/// A call looks past a `&mut` too. [`AsCallee`] cannot, since it would have to borrow mutably.
pub trait BehindMut<F: ?Sized> {
    fn __past_mut(&self) -> &F;
}

impl<F: ?Sized> BehindMut<F> for &mut F {
    #[inline(always)]
    fn __past_mut(&self) -> &F {
        self
    }
}

/// The fallback of [`BehindMut`], which leaves the reference as it is. With `&self`, it would strip a `&&F`.
pub trait NotBehindMut: Copy {
    #[inline(always)]
    fn __past_mut(&mut self) -> Self {
        *self
    }
}

impl<F: ?Sized> NotBehindMut for &F {}

/// A [`Callee`] whose parameter for the value is a `P`. `Others` holds the rest of its signature.
pub trait HasParameter<P, Others> {}

macro_rules! at_each_index {
    ($count:tt $([$type:ident $($spare:tt)*])*) => {
        at_each_index!($count, 0, [] $($type)*);
    };
    ($count:tt, $index:expr, [$($before:ident)*]) => {};
    ($count:tt, $index:expr, [$($before:ident)*] $this:ident $($after:ident)*) => {
        impl<Code: ?Sized, R, $($before,)* $this, $($after),*> HasParameter<$this, (R, $($before,)* $($after),*)>
            for Callee<Code, $count, { $index }>
        where
            Code: FnOnce($($before,)* $this, $($after),*) -> R,
        {
        }
        at_each_index!($count, $index + 1, [$($before)* $this] $($after)*);
    };
}

every_arity!(at_each_index);

/// Where a value would be held if it were lent. It has no size, so it adds nothing to a future.
type NothingHeld = Option<Infallible>;

/// The first choice: the stage takes the value itself. That includes any generic parameter.
pub trait TakenAsItIs<V, Others> {
    #[inline(always)]
    fn __pass_to_stage(&self, _: &mut NothingHeld, value: V) -> V {
        value
    }
}

impl<C: HasParameter<V, Others>, V, Others> TakenAsItIs<V, Others> for IfTaken<C, V> {}

/// The second: both are references. Lending would give a `fn f<U>(_: &U)` another `U`.
pub trait ReferenceAlready<V, Others> {
    #[inline(always)]
    fn __pass_to_stage(&self, _: &mut NothingHeld, value: V) -> V {
        value
    }
}

pub trait AnyBorrow {}
impl<T: ?Sized> AnyBorrow for &T {}
impl<T: ?Sized> AnyBorrow for &mut T {}

impl<'a, C, V: AnyBorrow, T: ?Sized, Others> ReferenceAlready<V, (&'a T, Others)>
    for IfCoerced<C, V>
where
    C: HasParameter<&'a T, Others>,
{
}

/// The third: the stage takes a reference, so it is lent the value.
pub trait TakenByReference<V, Others> {
    #[inline(always)]
    fn __pass_to_stage<'held>(&self, held: &'held mut Option<V>, value: V) -> &'held V {
        held.insert(value)
    }
}

impl<'a, C, V, T: ?Sized, Others> TakenByReference<V, (&'a T, Others)> for IfBorrowed<C, V> where
    C: HasParameter<&'a T, Others>
{
}

/// The last: the value goes as it is, and rustc coerces it or complains.
impl<C, V> Meeting<C, V> {
    #[inline(always)]
    pub fn __pass_to_stage(&self, _: &mut NothingHeld, value: V) -> V {
        value
    }
}

/// Goes before the twin of a call, which is only type-checked.
pub fn never() -> ! {
    unreachable!("`chain!` writes a call's twin after `false &&`")
}

/// Gives a call and its twin the same result type. Clippy would take a plain `SameType<MutexGuard>` for a guard.
pub struct SameType<P>(PhantomData<P>);

impl<T> SameType<fn(T) -> T> {
    pub const NEW: Self = Self(PhantomData);

    #[inline(always)]
    pub fn of(self, result: T) -> T {
        result
    }
}
