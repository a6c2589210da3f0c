//! An independent copy of a library.
//!
//! Some subs look others up in their own library: a saved pipeline's `call`, and a `y!`. In a fork they
//! must look into the fork. So each is *tied* to its library, and keeps the means to be made again.

use std::sync::Arc;

use super::library::{Lib, LibState};
use super::table::{Entries, Entry};
use super::weak::WeakLib;
use crate::sub::{AnySub, Sub};

impl Lib {
    /// A new library with the subs that this one holds now. Edits to either do not reach the other.
    /// The fork belongs to no package. A saved pipeline or a [`y!`](crate::y!) that looks into this
    /// library looks into the fork there.
    ///
    /// ```
    /// # use sub_lib::{Lib, sub};
    /// let shared = Lib::new().with("one", sub!(|| 1))?;
    /// let own = shared.fork().with("two", sub!(|| 2))?;
    /// assert_eq!((shared.names().len(), own.names().len()), (1, 2));
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    #[must_use]
    pub fn fork(&self) -> Self {
        let mut entries = self.table().inspect(Entries::clone);
        Self(Arc::new_cyclic(|fork| {
            move_ties(&mut entries, &self.weak(), &WeakLib(fork.clone()));
            LibState::of_no_package(entries)
        }))
    }
}

/// The attachment of a sub that is tied to `lib`.
struct Tie {
    lib: WeakLib,
    make: Arc<dyn Fn(WeakLib) -> AnySub + Send + Sync>,
}

/// Notes that `sub` looks into `lib`, and that `make` gives its like for another library.
pub(crate) fn tied<F: ?Sized + Send + Sync>(
    sub: &Sub<F>,
    lib: WeakLib,
    make: impl Fn(WeakLib) -> Sub<F> + Send + Sync + 'static,
) -> Sub<F> {
    let tie = Tie { lib, make: Arc::new(move |lib| make(lib).into()) };
    sub.with_about(sub.facts().to_about().with_attachment(Arc::new(tie)))
}

/// Replaces each sub that is tied to `original` with one that is tied to `fork`.
fn move_ties(entries: &mut Entries, original: &WeakLib, fork: &WeakLib) {
    for entry in entries.values_mut() {
        if let Entry::Sub(sub) = entry
            && let Some(tie) = sub.facts().attachment::<Tie>()
            && tie.lib.0.ptr_eq(&original.0)
        {
            let moved = Tie { lib: fork.clone(), make: Arc::clone(&tie.make) };
            let about = sub.facts().to_about().with_attachment(Arc::new(moved));
            *sub = (tie.make)(fork.clone()).with_about(about);
        }
    }
}
