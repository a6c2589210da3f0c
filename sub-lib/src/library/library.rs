//! The library: its look-ups and edits.

use std::any::type_name;
use std::collections::HashSet;
use std::sync::Arc;

use super::table::{Entries, Entry, Table, Writer};
use crate::error::{Error, ErrorKind};
use crate::sub::{AnySub, Sub};

/// A namespace of subs of any signatures.
///
/// It is a cheap handle: clones share the subs. Any thread, and a running sub, may change it at any
/// time. A replaced or removed sub is freed with its last handle, or, if calls through the library
/// are running, when those end. Names are any text, and are case-sensitive.
///
/// `Display` gives a table of names, prototypes and first doc lines.
///
/// ```
/// use sub_lib::{Lib, run, sub};
///
/// let lib = Lib::new().with("add", sub!(|a: i32, b: i32| a + b))?;
/// assert_eq!(run!(lib, "add", 1, 2 => i32)?, 3);
/// assert_eq!(lib.to_string(), "add  fn(a: i32, b: i32) -> i32\n");
/// # Ok::<(), sub_lib::Error>(())
/// ```
#[derive(Clone)]
pub struct Lib(pub(super) Arc<LibState>);

/// What the clones of a [`Lib`] share.
pub(super) struct LibState {
    pub(super) package: Option<Arc<str>>,
    table: Table,
    #[cfg(feature = "rmcp3")]
    digest: super::digest::Digest,
}

impl LibState {
    pub(super) fn of_no_package(entries: Entries) -> Self {
        Self::new(None, Table::new(entries, || ()))
    }

    fn new(package: Option<Arc<str>>, table: Table) -> Self {
        Self {
            package,
            table,
            #[cfg(feature = "rmcp3")]
            digest: Default::default(),
        }
    }
}

/// What an install does about a name that is in use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnTaken {
    /// It fails, and the sub that is there stays.
    Refuse,
    /// It takes the name over.
    Replace,
}

impl Lib {
    /// An empty library that belongs to no package.
    ///
    /// ```
    /// assert!(sub_lib::Lib::new().names().is_empty());
    /// ```
    #[must_use]
    pub fn new() -> Self {
        Self(Arc::new(LibState::of_no_package(Entries::default())))
    }

    /// [`install`](Self::install), for building a library in one expression.
    ///
    /// ```
    /// # use sub_lib::{Lib, sub};
    /// let lib = Lib::new().with("one", sub!(|| 1))?.with("two", sub!(|| 2))?;
    /// assert_eq!(lib.names(), ["one", "two"]);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As `install`.
    pub fn with(self, name: impl AsRef<str>, sub: impl Into<AnySub>) -> Result<Self, Error> {
        self.install(name, sub).map(|()| self)
    }

    /// Adds a sub under a free name.
    ///
    /// ```
    /// # use sub_lib::{Lib, sub};
    /// let lib = Lib::new();
    /// assert!(lib.install("one", sub!(|| 1)).is_ok());
    /// assert!(lib.install("one", sub!(|| 2)).is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// [`NameTaken`](crate::ErrorKind::NameTaken) if the name is in use; the first sub stays.
    pub fn install(&self, name: impl AsRef<str>, sub: impl Into<AnySub>) -> Result<(), Error> {
        self.install_all(vec![(name.as_ref().to_owned(), sub.into())], OnTaken::Refuse)
    }

    /// Adds or replaces a sub, and returns the one that was there.
    ///
    /// ```
    /// # use sub_lib::{Lib, run, sub};
    /// let lib = Lib::new().with("answer", sub!(|| 1))?;
    /// assert!(lib.reinstall("answer", sub!(|| 2)).is_some());
    /// assert_eq!(run!(lib, "answer" => i32)?, 2);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn reinstall(&self, name: impl AsRef<str>, sub: impl Into<AnySub>) -> Option<AnySub> {
        let (name, entry) = (name.as_ref().to_owned().into(), Entry::Sub(sub.into()));
        let displaced = self.table().writer().insert(name, entry);
        displaced?.sub().cloned()
    }

    /// Takes a sub out, and returns it.
    ///
    /// ```
    /// # use sub_lib::{Lib, sub};
    /// let lib = Lib::new().with("old", sub!(|| 1))?;
    /// assert!(lib.remove("old").is_some());
    /// assert!(lib.remove("old").is_none());
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn remove(&self, name: &str) -> Option<AnySub> {
        let displaced = self.table().writer().remove(name);
        displaced?.sub().cloned()
    }

    /// The sub of that name, typed.
    ///
    /// ```
    /// # use sub_lib::{Lib, sig, sub};
    /// let lib = Lib::new().with("add", sub!(|a: i32, b: i32| a + b))?;
    /// let add = lib.get::<sig!(fn(i32, i32) -> i32)>("add")?;
    /// assert_eq!(add(1, 2), 3);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the name is unknown, its installs conflict, or the sub has another signature.
    #[inline]
    pub fn get<F: ?Sized + Send + Sync + 'static>(&self, name: &str) -> Result<Sub<F>, Error> {
        match self.table().indexed(name, AnySub::linked) {
            Some(linked) => Ok(Sub::from_linked(linked)),
            None => self.get_published(name),
        }
    }

    /// Out of line, so that a look-up of a linked sub saves no registers for it.
    #[inline(never)]
    fn get_published<F: ?Sized + Send + Sync + 'static>(
        &self,
        name: &str,
    ) -> Result<Sub<F>, Error> {
        self.get_if_present(name)?.ok_or_else(|| self.unknown(name))
    }

    /// The sub of that name, whatever its signature. A name whose installs conflict has none.
    ///
    /// ```
    /// # use sub_lib::{Lib, sub};
    /// let lib = Lib::new().with("one", sub!(|| 1))?;
    /// assert!(lib.has("one").is_some());
    /// assert!(lib.has("One").is_none());
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    #[must_use]
    pub fn has(&self, name: &str) -> Option<AnySub> {
        self.table().visit(name, |entry| entry?.sub().cloned())
    }

    /// Checks that each name can be looked up. Call it at start-up for the subs that plugins supply.
    ///
    /// ```
    /// # use sub_lib::{Lib, sub};
    /// let lib = Lib::new().with("start", sub!(|| ()))?;
    /// let error = lib.require(["start", "finish"]).unwrap_err();
    /// assert_eq!(error.name(), Some("finish"));
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// One error that [holds](Error::errors) every absent or conflicting name.
    pub fn require(&self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<(), Error> {
        let faults = names.into_iter().filter_map(|name| self.find(name.as_ref()).err());
        Error::gather(faults).map_err(with_plugin_hint)
    }

    /// A package that starts with `entries`. `catch_up` adds those that have been linked since.
    pub(crate) fn of_package(package: &str, entries: Entries, catch_up: fn()) -> Self {
        Self(Arc::new(LibState::new(Some(package.into()), Table::new(entries, catch_up))))
    }

    /// For the package's `catch_up`, which must not be called from within itself.
    pub(crate) fn writer_without_catching_up(&self) -> Writer<'_> {
        self.table().writer_without_catching_up()
    }

    pub(crate) fn package_name(&self) -> Option<&str> {
        self.0.package.as_deref()
    }

    #[inline]
    pub(super) fn table(&self) -> &Table {
        &self.0.table
    }

    /// What `make` gives, which is kept until the next edit.
    #[cfg(feature = "rmcp3")]
    pub(crate) fn digest<T: Send + Sync + 'static>(&self, make: impl FnOnce() -> T) -> Arc<T> {
        self.0.digest.of(self.table(), make)
    }

    /// [`has`](Self::has), with the reason for a miss.
    pub(crate) fn find(&self, name: &str) -> Result<AnySub, Error> {
        self.table().visit(name, |entry| match entry {
            Some(Entry::Sub(sub)) => Ok(sub.clone()),
            Some(Entry::Conflict(conflict)) => Err(conflict.error.clone()),
            None => Err(self.unknown(name)),
        })
    }

    /// [`get`](Self::get), but an unknown name is no error.
    pub(crate) fn get_if_present<F>(&self, name: &str) -> Result<Option<Sub<F>>, Error>
    where
        F: ?Sized + Send + Sync + 'static,
    {
        self.table().visit(name, |entry| match entry.and_then(Entry::sub).and_then(AnySub::typed) {
            None if entry.is_some() => Err(self.miss(name, entry, type_name::<F>())),
            found => Ok(found),
        })
    }

    /// Lends the code to `call`, under no lock and without touching a reference count.
    #[inline(always)]
    pub(crate) fn with_code<F: ?Sized + Sync + 'static, R>(
        &self,
        name: &str,
        call: impl FnOnce(&F) -> R,
    ) -> Result<R, Error> {
        match self.table().indexed(name, |sub| Some(sub.linked::<F>()?.code)) {
            Some(code) => Ok(call(code)),
            None => self.with_published_code(name, call),
        }
    }

    /// Out of line, so that a call of a linked sub saves no registers for it.
    #[inline(never)]
    fn with_published_code<F: ?Sized + 'static, R>(
        &self,
        name: &str,
        call: impl FnOnce(&F) -> R,
    ) -> Result<R, Error> {
        self.table().visit(name, |entry| match entry.and_then(Entry::sub).and_then(AnySub::code) {
            Some(code) => Ok(call(code)),
            None => Err(self.miss(name, entry, type_name::<F>())),
        })
    }

    /// Installs all the subs or none, in one step as other threads see it.
    pub(crate) fn install_all(
        &self,
        subs: Vec<(String, AnySub)>,
        on_taken: OnTaken,
    ) -> Result<(), Error> {
        // Declared before the writer, so that no sub is dropped under its lock.
        let mut displaced = Vec::new();
        let mut writer = self.table().writer();
        let mut seen = HashSet::new();
        Error::gather(subs.iter().filter_map(|(name, _)| {
            if subs.len() > 1 && !seen.insert(name) {
                return Some(self.given_twice(name));
            }
            let holder = writer.get(name)?;
            (on_taken == OnTaken::Refuse).then(|| self.taken(name, holder))
        }))?;
        for (name, sub) in subs {
            displaced.extend(writer.insert(name.into(), Entry::Sub(sub)));
        }
        Ok(())
    }
}

impl Default for Lib {
    fn default() -> Self {
        Self::new()
    }
}

/// Adds the usual reasons why a required sub is absent.
fn with_plugin_hint(error: Error) -> Error {
    if error.errors().iter().all(|fault| fault.kind() != ErrorKind::UnknownName) {
        return error;
    }
    let error = error.with_suffix(
        "\nhint: a plugin crate must use the same version of sub-lib, and is linked only if it is named: \
         write `use plugin as _;`",
    );
    let for_wasm = ", and build WebAssembly with `lto = \"thin\"` in each profile";
    error.with_suffix(if cfg!(target_family = "wasm") { for_wasm } else { "" })
}
