//! What a library holds, as values and as a table.

use std::any::type_name;
use std::fmt;

use super::library::Lib;
use super::table::Entry;
use crate::error::{Error, Escaped};
use crate::sub::{AnySub, Sub};

/// One long cell does not push the other rows' columns off the screen.
const WIDEST_COLUMN: usize = 60;

impl Lib {
    /// The names, sorted.
    ///
    /// ```
    /// # use sub_lib::{Lib, sub};
    /// let lib = Lib::new().with("b", sub!(|| 2))?.with("a", sub!(|| 1))?;
    /// assert_eq!(lib.names(), ["a", "b"]);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    #[must_use]
    pub fn names(&self) -> Vec<String> {
        self.sorted().into_iter().map(|(name, _)| name).collect()
    }

    /// The names with their subs, sorted. A name whose installs conflict has no sub, and is left out.
    ///
    /// ```
    /// # use sub_lib::{Lib, sub};
    /// let lib = Lib::new().with("half", sub!(|n: u8| n / 2))?;
    /// let (name, sub) = &lib.entries()[0];
    /// assert_eq!((name.as_str(), sub.prototype()), ("half", Some("fn(n: u8) -> u8")));
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    #[must_use]
    pub fn entries(&self) -> Vec<(String, AnySub)> {
        let with_sub = |(name, entry): (String, Entry)| Some((name, entry.sub()?.clone()));
        self.sorted().into_iter().filter_map(with_sub).collect()
    }

    /// [`entries`](Self::entries), each with its [`meta`](AnySub::meta) of the type `M`.
    ///
    /// ```
    /// # use sub_lib::{Lib, sub};
    /// let lib = Lib::new().with("one", sub!(|| 1).set_meta(&"for guests"))?;
    /// assert_eq!(*lib.subs_with_meta::<&str>()?[0].1, "for guests");
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// One error that holds a [`MissingMeta`](crate::ErrorKind::MissingMeta) for each sub without an `M`.
    pub fn subs_with_meta<M: 'static>(&self) -> Result<Vec<(String, &'static M, AnySub)>, Error> {
        self.with_meta(self.entries(), AnySub::meta)
    }

    pub(crate) fn with_meta<S, M>(
        &self,
        subs: Vec<(String, S)>,
        meta_of: fn(&S) -> Option<&'static M>,
    ) -> Result<Vec<(String, &'static M, S)>, Error> {
        let (mut found, mut faults) = (Vec::new(), Vec::new());
        for (name, sub) in subs {
            match meta_of(&sub) {
                Some(meta) => found.push((name, meta, sub)),
                None => faults.push(self.missing_meta(&name, type_name::<M>())),
            }
        }
        Error::gather(faults).map(|()| found)
    }

    /// Every name with its sub, sorted, or the fault of each name that has no sub of the signature `F`.
    pub(crate) fn typed_entries<F>(&self) -> Result<Vec<(String, Sub<F>)>, Error>
    where
        F: ?Sized + Send + Sync + 'static,
    {
        let (mut subs, mut faults) = (Vec::new(), Vec::new());
        for (name, entry) in self.sorted() {
            match entry.sub().and_then(AnySub::typed) {
                Some(sub) => subs.push((name, sub)),
                None => faults.push(self.miss(&name, Some(&entry), type_name::<F>())),
            }
        }
        Error::gather(faults).map(|()| subs)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.table().inspect(|entries| entries.is_empty())
    }

    fn sorted(&self) -> Vec<(String, Entry)> {
        let mut all: Vec<_> = self.table().inspect(|entries| {
            entries.iter().map(|(name, entry)| (name.text.to_string(), entry.clone())).collect()
        });
        all.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        all
    }
}

fn cells(name: &str, entry: &Entry) -> [String; 3] {
    let (prototype, doc) = match entry.sub() {
        Some(sub) => (sub.prototype(), sub.doc().and_then(|doc| doc.lines().next())),
        None => (Some("(conflicting installs)"), None),
    };
    [Some(name), prototype, doc].map(|cell| Escaped(cell.unwrap_or_default()).to_string())
}

impl fmt::Display for Lib {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows: Vec<_> = self.sorted().iter().map(|(name, entry)| cells(name, entry)).collect();
        let [name_width, prototype_width] = [0, 1].map(|column| {
            let widths = rows.iter().map(|row| row[column].chars().count());
            widths.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0)
        });
        rows.iter().try_for_each(|[name, prototype, doc]| {
            let line = format!("{name:name_width$}  {prototype:prototype_width$}  {doc}");
            writeln!(f, "{}", line.trim_end())
        })
    }
}

impl fmt::Debug for Lib {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Lib");
        if let Some(package) = self.package_name() {
            fields.field("package", &package);
        }
        fields.field("names", &self.names()).finish()
    }
}
