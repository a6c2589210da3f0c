//! A view of a library that shows only the subs with a certain attachment.
//!
//! `invoke` answers strangers, so no error of it may give away that another sub exists.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::Arc;

use super::library::Lib;
use super::names::{KnownName, NameHistory};
use super::table::Entry;
use crate::error::{Error, ErrorKind, KnownNames, Ticked};
use crate::sub::AnySub;

/// The names of the subs that have an attachment of the type `T`.
struct NamesWith<T>(Arc<NameHistory>, PhantomData<fn() -> T>);

impl<T: Any> KnownNames for NamesWith<T> {
    fn list(&self) -> Vec<&str> {
        let is_shown =
            |name: &&KnownName| name.origin.is_some_and(|origin| origin.attached::<T>().is_some());
        self.0.current().into_iter().filter(is_shown).map(|name| &*name.text).collect()
    }
}

impl Lib {
    /// The attachment of the sub of that name. A sub without one gives the error of an unknown name, with
    /// `reason` as a note for the developer. `made` sees a sub that was made at run time.
    #[inline]
    pub(crate) fn find_attached<T: Any + Sync>(
        &self,
        name: &str,
        reason: &str,
        made: impl FnOnce(&AnySub),
    ) -> Result<&'static T, Error> {
        if let Some(found) = self.table().indexed(name, attached) {
            return Ok(found);
        }
        self.table().visit(name, |entry| {
            let sub = entry.and_then(Entry::sub);
            sub.filter(|sub| !sub.is_static()).map(made);
            sub.and_then(attached).ok_or_else(|| self.not_shown::<T>(name, entry, reason))
        })
    }

    #[cold]
    fn not_shown<T: Any>(&self, name: &str, entry: Option<&Entry>, reason: &str) -> Error {
        let subs = match entry {
            None => &[][..],
            Some(Entry::Sub(sub)) => std::slice::from_ref(sub),
            Some(Entry::Conflict(conflict)) => &conflict.rivals,
        };
        // The usual message of a conflict would name every rival, and the files that they are in.
        if subs.iter().find_map(attached::<T>).is_some() {
            let message = format!(
                "sub {} is installed several times; `sub_lib::check()` says where",
                Ticked(name)
            );
            return Error::new(ErrorKind::Conflict, message).with_name(name);
        }
        let known = Arc::new(NamesWith::<T>(self.table().names(), PhantomData));
        let error = self.unknown_to_data(name, known);
        match subs.first() {
            Some(sub) => error.with_developers_note(format!(
                "{} at {} has that name, but {reason}",
                Ticked(sub.subname()),
                sub.location()
            )),
            None => error,
        }
    }
}

#[inline]
fn attached<T: Any>(sub: &AnySub) -> Option<&'static T> {
    sub.origin().attached()
}
