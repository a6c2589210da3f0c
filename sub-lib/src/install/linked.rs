//! The records that `#[install]` leaves, and how rival ones are settled.

use crate::library::{Entry, conflict};
use crate::sub::{AnyLinked, AnySub};

/// The static record of one `#[install]`, which `inventory` links into a list before `main`.
pub struct Install {
    pub into: Target,
    pub name: &'static str,
    pub reinstall: bool,
    pub sub: &'static dyn AnyLinked,
}

/// The package that an install goes into.
pub enum Target {
    Named(&'static str),
    /// The type's `type_name`, which cannot be called in a constant.
    Type(fn() -> &'static str),
}

inventory::collect!(Install);

impl Install {
    pub(super) fn package(&self) -> &'static str {
        match self.into {
            Target::Named(name) => name,
            Target::Type(type_name) => type_name(),
        }
    }
}

/// The installs of one package, in groups that claim the same name.
pub(super) fn by_name<'a>(
    installs: &'a mut [&'static Install],
) -> impl Iterator<Item = &'a [&'static Install]> {
    installs.sort_unstable_by_key(|install| install.name);
    installs.chunk_by(|a, b| a.name == b.name)
}

/// The entry for a name that all the `rivals` claim: the sub that wins, or a conflict. It does not
/// depend on the order of linking.
pub(super) fn settle(package: &str, rivals: &[&'static Install]) -> Entry {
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
    conflict(package, rivals[0].name, rivals.iter().map(sub).collect(), advice)
}
