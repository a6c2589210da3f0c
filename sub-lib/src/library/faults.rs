//! The messages of failed look-ups and installs.

use std::fmt;
use std::sync::Arc;

use super::library::Lib;
use super::table::{Conflict, Entry};
use crate::error::{Error, ErrorKind, KnownNames, Ticked};
use crate::sub::{AnySub, type_text};

/// Shows as "package `X`", or as "this library".
pub(crate) struct LibLabel(Option<Arc<str>>);

impl fmt::Display for LibLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(package) => write!(f, "package {}", Ticked(package)),
            None => f.write_str("this library"),
        }
    }
}

impl Lib {
    pub(crate) fn label(&self) -> LibLabel {
        LibLabel(self.0.package.clone())
    }

    /// Why `entry` is not a sub of the signature whose `type_name` is `expected`.
    #[cold]
    pub(super) fn miss(&self, name: &str, entry: Option<&Entry>, expected: &str) -> Error {
        match entry {
            None => self.unknown(name),
            Some(Entry::Conflict(conflict)) => conflict.error.clone(),
            Some(Entry::Sub(sub)) => {
                let subject = format!("sub {} in {}", Ticked(name), self.label());
                sub.wrong_signature(&subject, expected).with_name(name)
            }
        }
    }

    #[cold]
    pub(super) fn unknown(&self, name: &str) -> Error {
        let label = self.label();
        Error::unknown_name(name, self.table().names(), move |name| {
            format!("no sub {name} in {label}")
        })
    }

    /// [`find`](Self::find), for a name that came as data.
    pub(crate) fn find_for_data(&self, name: &str) -> Result<AnySub, Error> {
        self.find(name).map_err(|error| match error.kind() {
            ErrorKind::UnknownName => self.unknown_to_data(name, self.table().names()),
            _ => error,
        })
    }

    /// Whoever wrote the data has no use for the path of the package's type.
    pub(super) fn unknown_to_data(&self, name: &str, known: Arc<dyn KnownNames>) -> Error {
        let package = self.0.package.clone();
        Error::unknown_name(name, known, move |name| {
            let label = LibLabel(package.as_deref().map(|path| type_text::short(path).into()));
            format!("no sub {name} in {label}")
        })
    }

    pub(super) fn taken(&self, name: &str, holder: &Entry) -> Error {
        let holder = holder.sub().map_or_else(|| "conflicting installs".to_owned(), place);
        let message = format!(
            "the name {} in {} is taken by {holder}; reinstall to replace it",
            Ticked(name),
            self.label(),
        );
        Error::new(ErrorKind::NameTaken, message).with_name(name)
    }

    pub(super) fn missing_meta(&self, name: &str, of_type: &str) -> Error {
        let message = format!(
            "sub {} in {} has no `meta` of the type `{of_type}`; give it one with `meta =` or `set_meta`",
            Ticked(name),
            self.label()
        );
        Error::new(ErrorKind::MissingMeta, message).with_name(name)
    }

    pub(super) fn given_twice(&self, name: &str) -> Error {
        let message = format!("the name {} is given twice for {}", Ticked(name), self.label());
        Error::new(ErrorKind::NameTaken, message).with_name(name)
    }
}

/// The entry for a name that `rivals` all claim.
pub(crate) fn conflict(package: &str, name: &str, rivals: Vec<AnySub>, advice: &str) -> Entry {
    let mut places: Vec<String> = rivals.iter().map(place).collect();
    places.sort_unstable();
    let message = format!(
        "sub {} in package {} is installed {} times: {}; {advice}",
        Ticked(name),
        Ticked(package),
        places.len(),
        places.join(" and "),
    );
    let error = Error::new(ErrorKind::Conflict, message).with_name(name);
    Entry::Conflict(Arc::new(Conflict { error, rivals }))
}

fn place(sub: &AnySub) -> String {
    format!("{} at {}", Ticked(sub.subname()), sub.location())
}
