//! The argument of a `&Path` parameter, and of others whose type only the compiler knows to be sized or not.

use serde::Deserialize;

/// What a parameter refers to. The compiler infers `How`, which only keeps the impls apart.
#[diagnostic::on_unimplemented(
    message = "data cannot fill a `&{Self}`",
    label = "add `#[arg(context)]` if the host supplies it, or take a type that implements `Deserialize`"
)]
pub trait Referent<How> {
    /// What the argument is decoded as. A reference to it coerces to a `&Self`.
    type Decoded<'a>
    where
        Self: 'a;
    /// The same, if the result borrows from it, and so the `Args` must keep it.
    type Kept;
}

/// The `How` of a type that the arguments can lend, such as the `Path` of `std`.
pub enum LentByArgs {}

/// The `How` of a sized type, such as a `Path` of the user's.
pub enum OwnedByCall {}

impl<T: ToOwned + ?Sized> Referent<LentByArgs> for T
where
    for<'a> &'a T: Deserialize<'a>,
{
    type Decoded<'a>
        = &'a T
    where
        T: 'a;
    type Kept = T::Owned;
}

impl<T> Referent<OwnedByCall> for T {
    type Decoded<'a>
        = T
    where
        T: 'a;
    type Kept = T;
}
