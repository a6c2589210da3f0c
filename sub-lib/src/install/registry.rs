//! The process's packages, each built when it is first used.

use std::any::type_name;
use std::collections::HashMap;
use std::sync::{LazyLock, PoisonError, RwLock};

use super::linked;
use crate::Lib;

static BUILT: LazyLock<RwLock<HashMap<String, Lib>>> = LazyLock::new(RwLock::default);

impl Lib {
    /// The package of that name, which starts with what was [`#[install]`](crate::install)ed into it.
    ///
    /// Any name gives a package, and a package lasts as long as the process. This takes a lock, so
    /// keep the handle for a hot loop. For a library that goes away, use [`Lib::new`].
    ///
    /// ```
    /// use sub_lib::{Lib, install, run};
    ///
    /// #[install(into = "Kitchen::Scale")]
    /// fn halve(grams: u32) -> u32 { grams / 2 }
    ///
    /// assert_eq!(run!(Lib::package("Kitchen::Scale"), "halve", 10_u32 => u32)?, 5);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    #[must_use]
    pub fn package(name: &str) -> Self {
        if let Some(lib) = BUILT.read().unwrap_or_else(PoisonError::into_inner).get(name) {
            return lib.clone();
        }
        let mut built = BUILT.write().unwrap_or_else(PoisonError::into_inner);
        let build = || Self::from_entries(Some(name), linked::entries(name));
        built.entry(name.to_owned()).or_insert_with(build).clone()
    }

    /// The [package](Self::package) of a type, whose name is the type's path.
    ///
    /// ```standalone_crate
    /// use sub_lib::{Lib, install};
    ///
    /// struct Origami;
    /// #[install(into = Origami)]
    /// fn fold(paper: &str) -> String { format!("{paper} crane") }
    ///
    /// assert_eq!(Lib::of::<Origami>().names(), ["fold"]);
    /// ```
    #[must_use]
    pub fn of<T: ?Sized>() -> Self {
        Self::package(type_name::<T>())
    }
}

/// The names of all packages that hold a sub, sorted. Listing them builds none.
///
/// ```standalone_crate
/// #[sub_lib::install(into = "Math")]
/// fn one() -> u8 { 1 }
///
/// assert_eq!(sub_lib::packages(), ["Math"]);
/// ```
#[must_use]
pub fn packages() -> Vec<String> {
    let built = BUILT.read().unwrap_or_else(PoisonError::into_inner);
    let waiting = linked::package_names().filter(|name| !built.contains_key(*name));
    let filled = built.iter().filter(|(_, lib)| !lib.is_empty()).map(|(name, _)| name.clone());
    let mut names: Vec<_> = waiting.map(str::to_owned).chain(filled).collect();
    names.sort_unstable();
    names
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::install;

    #[install(crate = crate, into = "Lazy::Used")]
    #[install(crate = crate, into = "Lazy::Unused")]
    fn nothing() {}

    #[test]
    fn a_package_is_built_only_when_it_is_used() {
        assert_eq!(Lib::package("Lazy::Used").names(), ["nothing"]);
        assert!(packages().contains(&"Lazy::Unused".to_owned()));
        crate::check().unwrap();
        let built = BUILT.read().unwrap();
        assert!(built.contains_key("Lazy::Used") && !built.contains_key("Lazy::Unused"));
    }
}
