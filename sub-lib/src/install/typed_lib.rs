//! A package whose subs share one signature.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use crate::error::Error;
use crate::library::Lib;
use crate::sub::{AnySub, Sub};

/// What a typed [`package!`](crate::package!) derefs to: a [`Lib`] whose subs have the signature `F`.
///
/// It derefs to that `Lib` in turn. A sub of another signature that is put in through the `Lib` is
/// an error when it is looked up here.
///
/// ```
/// use sub_lib::{package, sub};
///
/// package!(Greetings: fn(&str) -> String);
/// Greetings.install("hello", sub!(|who: &str| format!("hello {who}")))?;
/// assert_eq!(Greetings.get("hello")?("you"), "hello you");
/// assert_eq!(Greetings.names(), ["hello"]);
/// # Ok::<(), sub_lib::Error>(())
/// ```
pub struct TypedLib<F: ?Sized> {
    lib: Lib,
    signature: PhantomData<fn(&F) -> &F>,
}

impl<F: ?Sized + Send + Sync + 'static> TypedLib<F> {
    pub(super) fn new(lib: Lib) -> Self {
        Self { lib, signature: PhantomData }
    }

    /// [`Lib::get`], with no signature to write.
    ///
    /// ```
    /// sub_lib::package!(Numbers: fn() -> u8);
    /// assert!(Numbers.get("one").is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// As `Lib::get`.
    #[inline]
    pub fn get(&self, name: &str) -> Result<Sub<F>, Error> {
        self.lib.get(name)
    }

    /// [`Lib::install`], for this signature only.
    ///
    /// ```
    /// sub_lib::package!(Numbers: fn() -> u8);
    /// Numbers.install("one", sub_lib::sub!(|| 1))?;
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As `Lib::install`.
    pub fn install(&self, name: impl AsRef<str>, sub: Sub<F>) -> Result<(), Error> {
        self.lib.install(name, sub)
    }

    /// [`Lib::reinstall`], for this signature only.
    ///
    /// ```
    /// sub_lib::package!(Numbers: fn() -> u8);
    /// assert!(Numbers.reinstall("one", sub_lib::sub!(|| 1)).is_none());
    /// ```
    pub fn reinstall(&self, name: impl AsRef<str>, sub: Sub<F>) -> Option<AnySub> {
        self.lib.reinstall(name, sub)
    }

    /// The names with their subs, sorted by name.
    ///
    /// ```
    /// sub_lib::package!(Numbers: fn() -> u8);
    /// Numbers.install("two", sub_lib::sub!(|| 2))?;
    /// Numbers.install("one", sub_lib::sub!(|| 1))?;
    /// let values: Vec<u8> = Numbers.subs()?.iter().map(|(_, number)| number()).collect();
    /// assert_eq!(values, [1, 2]);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// One error that [holds](Error::errors) each conflict, and each sub of another signature.
    pub fn subs(&self) -> Result<Vec<(String, Sub<F>)>, Error> {
        self.lib.typed_entries()
    }

    /// [`subs`](Self::subs), each with its [`meta`](Sub::meta) of the type `M`.
    ///
    /// ```standalone_crate
    /// struct Weight(u8);
    /// sub_lib::package!(Checks: fn(&str) -> bool, meta = Weight);
    ///
    /// #[sub_lib::install(into = Checks, meta = Weight(3))]
    /// fn short(text: &str) -> bool { text.len() < 8 }
    ///
    /// let (name, weight, check) = &Checks.subs_with_meta::<Weight>()?[0];
    /// assert_eq!((name.as_str(), weight.0, check("tea")), ("short", 3, true));
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As `subs`. Otherwise one error that holds a [`MissingMeta`](crate::ErrorKind::MissingMeta) for each sub
    /// without an `M`, such as one that was installed at run time.
    #[expect(clippy::type_complexity, reason = "callers take the tuple apart, so they must see it")]
    pub fn subs_with_meta<M: 'static>(&self) -> Result<Vec<(String, &'static M, Sub<F>)>, Error> {
        self.lib.with_meta(self.subs()?, Sub::meta)
    }

    /// [`Lib::fork`], still typed.
    ///
    /// ```
    /// sub_lib::package!(Numbers: fn() -> u8);
    /// let own = Numbers.fork();
    /// own.install("one", sub_lib::sub!(|| 1))?;
    /// assert_eq!(own.get("one")?(), 1);
    /// assert!(Numbers.get("one").is_err());
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    #[must_use]
    pub fn fork(&self) -> Self {
        Self::new(self.lib.fork())
    }
}

impl<F: ?Sized> Deref for TypedLib<F> {
    type Target = Lib;

    fn deref(&self) -> &Lib {
        &self.lib
    }
}

impl<F: ?Sized> Clone for TypedLib<F> {
    fn clone(&self) -> Self {
        Self { lib: self.lib.clone(), signature: PhantomData }
    }
}

impl<F: ?Sized> fmt::Display for TypedLib<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.lib, f)
    }
}

impl<F: ?Sized> fmt::Debug for TypedLib<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.lib, f)
    }
}
