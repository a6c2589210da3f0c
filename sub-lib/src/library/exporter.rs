//! Offering some of a library's names to others.

use std::collections::HashSet;
use std::sync::Arc;

use super::library::{Lib, OnTaken};
use crate::error::{Error, ErrorKind};
use crate::sub::AnySub;

/// The names that a library offers to others. Made by [`Lib::exporter`].
///
/// ```
/// use sub_lib::{Lib, sub};
///
/// let math = Lib::new().with("one", sub!(|| 1))?.with("secret", sub!(|| 42))?;
/// let exporter = math.exporter(["one"]);
///
/// let app = Lib::new();
/// exporter.import(&app, ["one"])?;
/// assert!(exporter.import(&app, ["secret"]).is_err());
/// assert_eq!(app.names(), ["one"]);
/// # Ok::<(), sub_lib::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Exporter {
    from: Lib,
    offered: Arc<HashSet<String>>,
}

impl Lib {
    /// Offers these names. Their subs are looked up when they are imported.
    ///
    /// ```
    /// # use sub_lib::{Lib, sub};
    /// let lib = Lib::new();
    /// let exporter = lib.exporter(["late"]);
    /// lib.install("late", sub!(|| 1))?;
    /// exporter.import(&Lib::new(), ["late"])?;
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    #[must_use]
    pub fn exporter(&self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Exporter {
        let offered = names.into_iter().map(|name| name.as_ref().to_owned()).collect();
        Exporter { from: self.clone(), offered: Arc::new(offered) }
    }
}

impl Exporter {
    /// Installs the named subs in `into`: all of them, or none.
    ///
    /// ```
    /// # use sub_lib::{Lib, sub};
    /// let exporter = Lib::new().with("one", sub!(|| 1))?.exporter(["one"]);
    /// let app = Lib::new();
    /// assert!(exporter.import(&app, ["one", "two"]).is_err());
    /// assert!(app.names().is_empty());
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a name is not offered, is absent from the exporting library, or is taken in `into`.
    pub fn import(
        &self,
        into: &Lib,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<(), Error> {
        let (mut subs, mut faults) = (Vec::new(), Vec::new());
        for name in names {
            match self.offer(name.as_ref()) {
                Ok(sub) => subs.push((name.as_ref().to_owned(), sub)),
                Err(fault) => faults.push(fault),
            }
        }
        Error::gather(faults)?;
        into.install_all(subs, OnTaken::Refuse)
    }

    fn offer(&self, name: &str) -> Result<AnySub, Error> {
        if self.offered.contains(name) {
            return self.from.find(name);
        }
        let label = self.from.label();
        let error = Error::unknown_name(name, self.offered.clone(), move |name| {
            format!("{label} does not export {name}")
        });
        Err(error.with_kind(ErrorKind::NotExported))
    }
}
