//! The process's packages, each built when it is first used.

use std::any::type_name;
use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{LazyLock, RwLock, RwLockReadGuard, RwLockWriteGuard};

use foldhash::fast::RandomState;

use super::linked::{Install, by_name, settle};
use crate::error::Error;
use crate::library::{Entry, Lib};
use crate::support::ignore_poison;

/// The linked installs by package, and the packages that have been built so far.
#[derive(Default)]
struct Registry {
    installs: HashMap<&'static str, Vec<&'static Install>, RandomState>,
    built: HashMap<String, Lib>,
}

static REGISTRY: LazyLock<RwLock<Registry>> = LazyLock::new(RwLock::default);

/// The address of the newest install that the registry knows. Inventory adds to the front of its list.
static NEWEST_KNOWN: AtomicUsize = AtomicUsize::new(0);

fn read() -> RwLockReadGuard<'static, Registry> {
    catch_up();
    ignore_poison(REGISTRY.read())
}

fn write() -> RwLockWriteGuard<'static, Registry> {
    ignore_poison(REGISTRY.write())
}

fn address(install: &Install) -> usize {
    std::ptr::from_ref(install).addr()
}

/// Takes in the installs that have been linked since the last call. That is all of them at the first
/// call and none later, unless a package is used before `main`, while inventory is still at work.
#[inline]
pub fn catch_up() {
    let newest = inventory::iter::<Install>().next();
    if newest.is_some_and(|newest| address(newest) != NEWEST_KNOWN.load(Ordering::Acquire)) {
        take_in_new_installs();
    }
}

#[cold]
fn take_in_new_installs() {
    let Registry { installs, built } = &mut *write();
    let known = NEWEST_KNOWN.load(Ordering::Relaxed);
    let (mut newest, mut new) = (None, HashMap::<_, Vec<_>, RandomState>::default());
    for install in inventory::iter::<Install>().take_while(|install| address(install) != known) {
        newest.get_or_insert(address(install));
        new.entry(install.package()).or_default().push(install);
    }
    for (package, mut new) in new {
        let all = installs.entry(package).or_default();
        if let Some(lib) = built.get(package) {
            add_late(lib, package, all, &mut new);
        }
        all.append(&mut new);
        all.shrink_to_fit();
    }
    NEWEST_KNOWN.store(newest.unwrap_or(known), Ordering::Release);
}

/// Adds `new` installs to a package that was built from the `earlier` ones. A name that the program
/// has edited since then stays as the program left it.
fn add_late(lib: &Lib, package: &str, earlier: &[&'static Install], new: &mut [&'static Install]) {
    let mut rivals_of = HashMap::<_, Vec<_>>::new();
    earlier.iter().for_each(|&install| rivals_of.entry(install.name).or_default().push(install));
    let mut writer = lib.writer_without_catching_up();
    for new in by_name(new) {
        let (name, mut rivals) = (new[0].name, rivals_of.remove(new[0].name).unwrap_or_default());
        let is_as_linked = match writer.get(name) {
            None => rivals.is_empty(),
            Some(Entry::Conflict(_)) => true,
            Some(Entry::Sub(sub)) => rivals.iter().any(|rival| sub.is_linked(rival.sub)),
        };
        if is_as_linked {
            rivals.extend(new);
            writer.insert(name.into(), settle(package, &rivals));
        }
    }
}

impl Registry {
    /// What the linker puts into the package, sorted by name.
    fn linked_entries(&self, package: &str) -> Vec<(&'static str, Entry)> {
        let mut installs = self.installs.get(package).cloned().unwrap_or_default();
        by_name(&mut installs).map(|rivals| (rivals[0].name, settle(package, rivals))).collect()
    }
}

impl Lib {
    /// The package of that name, which starts with what was [`#[install]`](macro@crate::install)ed into it.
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
        if let Some(lib) = read().built.get(name) {
            return lib.clone();
        }
        let mut registry = write();
        let entries = registry.linked_entries(name).into_iter();
        let entries = entries.map(|(name, entry)| (name.into(), entry)).collect();
        let build = || Self::of_package(name, entries, catch_up);
        registry.built.entry(name.to_owned()).or_insert_with(build).clone()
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
    let registry = read();
    let built = registry.built.clone();
    let waiting = registry.installs.keys().filter(|name| !built.contains_key(**name));
    let mut names: Vec<_> = waiting.map(|&name| name.to_owned()).collect();
    // Looking into a package may need the registry.
    drop(registry);
    names.extend(built.into_iter().filter(|(_, lib)| !lib.is_empty()).map(|(name, _)| name));
    names.sort_unstable();
    names
}

/// Finds every name that several [`#[install]`](macro@crate::install)s claim with no winner.
///
/// Without this, such a conflict shows only when the name is looked up. Call it at start-up, or in a test.
///
/// ```standalone_crate
/// use sub_lib::install;
///
/// #[install(into = "Codec", as = "encode")]
/// fn fast() {}
/// #[install(into = "Codec", as = "encode")]
/// fn small() {}
///
/// let error = sub_lib::check().unwrap_err();
/// assert_eq!(error.name(), Some("encode"));
/// ```
///
/// # Errors
///
/// One error that [holds](Error::errors) every conflict, each with the places of its installs.
pub fn check() -> Result<(), Error> {
    let registry = read();
    let mut packages: Vec<_> = registry.installs.keys().collect();
    packages.sort_unstable();
    let entries = packages.into_iter().flat_map(|package| registry.linked_entries(package));
    Error::gather(entries.filter_map(|(_, entry)| match entry {
        Entry::Conflict(conflict) => Some(conflict.error.clone()),
        Entry::Sub(_) => None,
    }))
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
        let built = &read().built;
        assert!(built.contains_key("Lazy::Used") && !built.contains_key("Lazy::Unused"));
    }
}
