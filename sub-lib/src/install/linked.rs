//! The records that `#[install]` leaves, and how rival ones are settled.

use std::collections::HashMap;
use std::sync::LazyLock;

use foldhash::fast::RandomState;

use crate::library::{Entries, Entry, conflict};
use crate::sub::glue::AnyLinked;
use crate::{AnySub, Error};

#[doc(hidden)]
#[derive(Debug)]
pub struct Install {
    pub into: Target,
    pub name: &'static str,
    pub reinstall: bool,
    pub sub: &'static dyn AnyLinked,
}

#[doc(hidden)]
#[derive(Debug)]
pub enum Target {
    Named(&'static str),
    /// The type's `type_name`, which cannot be called in a constant.
    Type(fn() -> &'static str),
}

inventory::collect!(Install);

type ByPackage = HashMap<&'static str, Vec<&'static Install>, RandomState>;

static INSTALLS: LazyLock<ByPackage> = LazyLock::new(|| {
    let mut by_package = ByPackage::default();
    for install in inventory::iter::<Install> {
        let package = match install.into {
            Target::Named(name) => name,
            Target::Type(type_name) => type_name(),
        };
        by_package.entry(package).or_default().push(install);
    }
    by_package.values_mut().for_each(Vec::shrink_to_fit);
    by_package
});

pub(super) fn package_names() -> impl Iterator<Item = &'static str> {
    INSTALLS.keys().copied()
}

/// What the package holds before the program changes it.
pub(super) fn entries(package: &str) -> Entries {
    settled(package).into_iter().map(|(name, entry)| (name.into(), entry)).collect()
}

/// Finds every name that several [`#[install]`](crate::install)s claim with no winner.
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
    let mut packages: Vec<_> = package_names().collect();
    packages.sort_unstable();
    Error::gather(packages.into_iter().flat_map(settled).filter_map(|(_, entry)| match entry {
        Entry::Conflict(error) => Some(error),
        Entry::Sub(_) => None,
    }))
}

/// One entry for each name, sorted. Nothing in it depends on the order of linking.
fn settled(package: &str) -> Vec<(&'static str, Entry)> {
    let mut installs = INSTALLS.get(package).cloned().unwrap_or_default();
    installs.sort_unstable_by_key(|install| install.name);
    let by_name = installs.chunk_by(|a, b| a.name == b.name);
    by_name.map(|rivals| (rivals[0].name, settle(package, rivals))).collect()
}

fn settle(package: &str, rivals: &[&'static Install]) -> Entry {
    let sub = |install: &&'static Install| AnySub::from_linked(install.sub);
    if let [only] = rivals {
        return Entry::Sub(sub(only));
    }
    let overriding: Vec<_> = rivals.iter().filter(|install| install.reinstall).collect();
    let advice = match overriding.as_slice() {
        [winner] => return Entry::Sub(sub(winner)),
        [] => "rename one, or add `reinstall` to the one that should win",
        _ => "only one of them may say `reinstall`",
    };
    let subs: Vec<_> = rivals.iter().map(sub).collect();
    Entry::Conflict(conflict(package, rivals[0].name, &subs, advice))
}
