//! The argument of a `&Path` parameter.

use std::path::{Path, PathBuf};

/// A type that is called `Path`: that of `std`, or a sized one of the user's.
pub trait NamedPath {
    /// What the argument is decoded as. A reference to it coerces to a `&Self`.
    type Decoded<'a>;
    /// The same, if the result borrows from it, and so the `Args` must keep it.
    type Kept;
}

impl NamedPath for Path {
    type Decoded<'a> = &'a Path;
    type Kept = PathBuf;
}

impl<T> NamedPath for T {
    type Decoded<'a> = T;
    type Kept = T;
}
