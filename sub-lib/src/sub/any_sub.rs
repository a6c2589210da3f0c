//! The handle without its signature.

use std::any::{Any, type_name};
use std::fmt;
use std::sync::Arc;

use super::about::{About, Facts, Origin};
use super::accessors::accessors;
use super::sub::{LinkedSub, MadeSub, Storage, Sub};
use super::type_text;
use crate::error::{Error, ErrorKind, Ticked};

/// A [`Sub`] of any signature.
///
/// ```
/// use sub_lib::{AnySub, sig, sub};
///
/// let subs: [AnySub; 2] = [sub!(|n: i32| -n).into(), sub!(|| "hello").into()];
/// assert_eq!(subs[0].downcast::<sig!(fn(i32) -> i32)>()?(1), -1);
/// assert_eq!(subs[1].prototype(), Some("fn() -> &str"));
/// # Ok::<(), sub_lib::Error>(())
/// ```
#[derive(Clone)]
pub struct AnySub(AnyStorage);

/// A [`Storage`] with its signature erased.
#[derive(Clone)]
enum AnyStorage {
    Linked(&'static dyn AnyLinked),
    Made(Arc<dyn AnyMade>),
}

/// A [`LinkedSub`] of any signature.
pub trait AnyLinked: Any + Send + Sync {
    /// What the macro recorded about the function.
    fn origin(&self) -> &Origin;
    /// The `type_name` of its `dyn Fn` type.
    fn signature(&self) -> &'static str;
    /// The same code, described by `about`.
    fn with_about(&'static self, about: About) -> AnySub;
}

/// A [`MadeSub`] of any signature.
trait AnyMade: Any + Send + Sync {
    fn facts(&self) -> Facts<'_>;
    fn with_about(&self, about: About) -> AnySub;
}

impl<F: ?Sized + Send + Sync> AnyLinked for LinkedSub<F> {
    fn origin(&self) -> &Origin {
        &self.origin
    }

    fn signature(&self) -> &'static str {
        type_name::<F>()
    }

    fn with_about(&'static self, about: About) -> AnySub {
        AnySub(AnyStorage::Made(LinkedSub::with_about(self, about)))
    }
}

impl<F: ?Sized + Send + Sync> AnyMade for MadeSub<F> {
    fn facts(&self) -> Facts<'_> {
        MadeSub::facts(self)
    }

    fn with_about(&self, about: About) -> AnySub {
        AnySub(AnyStorage::Made(MadeSub::with_about(self, about)))
    }
}

impl AnySub {
    accessors!();

    /// The typed handle.
    ///
    /// ```
    /// # use sub_lib::{AnySub, sig, sub};
    /// let negate = AnySub::from(sub!(|n: i32| -n));
    /// assert!(negate.downcast::<sig!(fn(i32) -> i32)>().is_ok());
    /// assert!(negate.downcast::<sig!(fn(i64) -> i64)>().is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::WrongSignature`] if the sub's signature is not `F`.
    pub fn downcast<F: ?Sized + Send + Sync + 'static>(&self) -> Result<Sub<F>, Error> {
        self.typed().ok_or_else(|| {
            let subject = format!("sub {}", Ticked(self.subname()));
            self.wrong_signature(&subject, type_name::<F>()).with_name(self.subname())
        })
    }

    /// [`downcast`](Self::downcast) for callers that try several signatures: it builds no message.
    #[inline]
    pub(crate) fn typed<F: ?Sized + Send + Sync + 'static>(&self) -> Option<Sub<F>> {
        Some(Sub(match &self.0 {
            AnyStorage::Linked(_) => Storage::Linked(self.linked()?),
            AnyStorage::Made(made) => {
                let made: Arc<dyn Any + Send + Sync> = made.clone();
                Storage::Made(made.downcast().ok()?)
            }
        }))
    }

    /// Borrows the code, and touches no reference count.
    #[inline]
    pub(crate) fn code<F: ?Sized + 'static>(&self) -> Option<&F> {
        Some(match &self.0 {
            AnyStorage::Linked(_) => self.linked::<F>()?.code,
            AnyStorage::Made(made) => &(&**made as &dyn Any).downcast_ref::<MadeSub<F>>()?.code,
        })
    }

    /// The record of an installed function of the signature `F`.
    #[inline]
    pub(crate) fn linked<F: ?Sized + 'static>(&self) -> Option<&'static LinkedSub<F>> {
        let AnyStorage::Linked(linked) = self.0 else { return None };
        (linked as &dyn Any).downcast_ref()
    }

    pub(crate) fn from_linked(linked: &'static dyn AnyLinked) -> Self {
        Self(AnyStorage::Linked(linked))
    }

    /// Whether dropping this frees nothing.
    pub(crate) fn is_static(&self) -> bool {
        matches!(self.0, AnyStorage::Linked(_))
    }

    /// Whether this is the handle of that very install.
    pub(crate) fn is_linked(&self, install: &'static dyn AnyLinked) -> bool {
        matches!(self.0, AnyStorage::Linked(own) if std::ptr::addr_eq(own, install))
    }

    /// The same code, described by `about`.
    pub(crate) fn with_about(&self, about: About) -> Self {
        match &self.0 {
            AnyStorage::Linked(linked) => linked.with_about(about),
            AnyStorage::Made(made) => made.with_about(about),
        }
    }

    /// `facts().origin`, with one indirect call fewer.
    #[inline]
    pub(crate) fn origin(&self) -> &'static Origin {
        match &self.0 {
            AnyStorage::Linked(linked) => linked.origin(),
            AnyStorage::Made(made) => made.facts().origin,
        }
    }

    pub(crate) fn facts(&self) -> Facts<'_> {
        match &self.0 {
            AnyStorage::Linked(linked) => {
                Facts { origin: linked.origin(), about: None, signature: linked.signature() }
            }
            AnyStorage::Made(made) => made.facts(),
        }
    }

    /// `subject` says how the user reached this sub; `expected` is the `type_name` of what was asked for.
    #[cold]
    pub(crate) fn wrong_signature(&self, subject: &str, expected: &str) -> Error {
        let contrast = type_text::contrast(expected, self.facts().signature);
        let message = format!(
            "{subject} has another signature: {contrast} ({} at {})",
            Ticked(self.subname()),
            self.location(),
        );
        Error::new(ErrorKind::WrongSignature, message)
    }
}

impl<F: ?Sized + Send + Sync> From<Sub<F>> for AnySub {
    fn from(sub: Sub<F>) -> Self {
        Self(match sub.0 {
            Storage::Linked(linked) => AnyStorage::Linked(linked),
            Storage::Made(made) => AnyStorage::Made(made),
        })
    }
}

impl<F: ?Sized + Send + Sync> From<&Sub<F>> for AnySub {
    fn from(sub: &Sub<F>) -> Self {
        sub.clone().into()
    }
}

impl From<&AnySub> for AnySub {
    fn from(sub: &AnySub) -> Self {
        sub.clone()
    }
}

impl fmt::Debug for AnySub {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.debug_as("AnySub", f)
    }
}
