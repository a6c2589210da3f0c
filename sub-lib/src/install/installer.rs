//! Installing into a type's package at run time.

use crate::error::Error;
use crate::library::{Lib, OnTaken};
use crate::sub::AnySub;

/// Importing this gives every type functions that install into [its package](Lib::of).
///
/// It is implemented for all types, and cannot be implemented again.
///
/// ```
/// use sub_lib::{AnySub, Installer, Lib, sub};
///
/// struct Robot;
/// Robot::install_sub([("name", AnySub::from(sub!(|| "Bo"))), ("legs", sub!(|| 4).into())])?;
/// assert_eq!(Lib::of::<Robot>().names(), ["legs", "name"]);
/// # Ok::<(), sub_lib::Error>(())
/// ```
pub trait Installer {
    /// Installs all the pairs of name and sub, or none.
    ///
    /// ```
    /// # use sub_lib::{Installer, Lib, sub};
    /// struct Robot;
    /// Robot::install_sub([("legs", sub!(|| 4))])?;
    /// assert!(Robot::install_sub([("arms", sub!(|| 2)), ("legs", sub!(|| 6))]).is_err());
    /// assert_eq!(Lib::of::<Robot>().names(), ["legs"]);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`NameTaken`](crate::ErrorKind::NameTaken) if a name is in use, or is given twice.
    fn install_sub(
        subs: impl IntoIterator<Item = (impl AsRef<str>, impl Into<AnySub>)>,
    ) -> Result<(), Error> {
        Lib::of::<Self>().install_all(owned(subs), OnTaken::Refuse)
    }

    /// Installs or replaces all the pairs of name and sub, or none.
    ///
    /// ```
    /// # use sub_lib::{Installer, Lib, run, sub};
    /// struct Robot;
    /// Robot::install_sub([("legs", sub!(|| 4))])?;
    /// Robot::reinstall_sub([("legs", sub!(|| 6))])?;
    /// assert_eq!(run!(Lib::of::<Robot>(), "legs" => i32)?, 6);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`NameTaken`](crate::ErrorKind::NameTaken) if a name is given twice.
    fn reinstall_sub(
        subs: impl IntoIterator<Item = (impl AsRef<str>, impl Into<AnySub>)>,
    ) -> Result<(), Error> {
        Lib::of::<Self>().install_all(owned(subs), OnTaken::Replace)
    }
}

impl<T: ?Sized> Installer for T {}

fn owned(
    subs: impl IntoIterator<Item = (impl AsRef<str>, impl Into<AnySub>)>,
) -> Vec<(String, AnySub)> {
    subs.into_iter().map(|(name, sub)| (name.as_ref().to_owned(), sub.into())).collect()
}
