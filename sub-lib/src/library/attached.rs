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
    /// The attachment of the sub of that name. A sub without one gives the error of an unknown name.
    #[inline]
    pub(crate) fn find_attached<T: Any + Sync>(&self, name: &str) -> Result<&'static T, Error> {
        if let Some(found) = self.table().indexed(name, attached) {
            return Ok(found);
        }
        self.table().visit(name, |entry| {
            entry
                .and_then(Entry::sub)
                .and_then(attached)
                .ok_or_else(|| self.not_shown::<T>(name, entry))
        })
    }

    #[cold]
    fn not_shown<T: Any>(&self, name: &str, entry: Option<&Entry>) -> Error {
        match entry {
            // The usual message would name every rival, and the files that they are in.
            Some(Entry::Conflict(conflict))
                if conflict.rivals.iter().find_map(attached::<T>).is_some() =>
            {
                let message = format!(
                    "sub {} is installed several times; `sub_lib::check()` says where",
                    Ticked(name)
                );
                Error::new(ErrorKind::Conflict, message).with_name(name)
            }
            _ => self
                .unknown_among(name, Arc::new(NamesWith::<T>(self.table().names(), PhantomData))),
        }
    }
}

#[inline]
fn attached<T: Any>(sub: &AnySub) -> Option<&'static T> {
    sub.origin().attached()
}
