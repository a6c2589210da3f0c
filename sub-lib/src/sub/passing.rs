//! The three ways in which a parameter takes its value, as marker types.
//!
//! With these, one generic signature can stand for `fn(T)`, `fn(&T)` and `fn(&mut T)`.

use std::marker::PhantomData;

/// A `T` parameter.
pub struct Owned<T: ?Sized>(PhantomData<T>);

/// A `&X` parameter.
pub struct Shared<X: ?Sized>(PhantomData<X>);

/// A `&mut T` parameter.
pub struct Exclusive<T: ?Sized>(PhantomData<T>);
