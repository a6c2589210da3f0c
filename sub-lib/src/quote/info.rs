//! What can be asked about a quoted sub.

use std::fmt;

use crate::defer::{DeferInfo, SubHandle, defer_info, undefer_sub};
use crate::error::Error;
use crate::sub::AnySub;

/// What is known about a quoted sub, or `None` for any other. It evaluates no capture.
///
/// It answers for the quoted sub and for what [`unquote_sub`] made of it.
///
/// ```
/// use sub_lib::{quote_sub, quoted_from_sub, sub};
///
/// let adult = quote_sub!(fn(age: u32) -> bool = { age >= 18 });
/// assert_eq!(quoted_from_sub(&adult).unwrap().code(), "age >= 18");
/// assert!(quoted_from_sub(&sub!(|| 1)).is_none());
/// ```
#[must_use]
pub fn quoted_from_sub<S: SubHandle>(sub: &S) -> Option<QuoteInfo<S>> {
    let deferred = defer_info(sub)?;
    Some(QuoteInfo { captures: deferred.written().captures?, deferred })
}

/// Evaluates a quoted sub's captures without calling it, and returns the compiled sub. Any other sub
/// comes back as it is.
///
/// ```
/// use sub_lib::{quote_sub, unquote_sub};
///
/// let scale = quote_sub!(fn(n: u32) -> u32 = [factor = 6 * 7] { n * factor });
/// assert_eq!(unquote_sub(&scale)?(2), 84);
/// # Ok::<(), sub_lib::Error>(())
/// ```
///
/// # Errors
///
/// [`GeneratorFailed`](crate::ErrorKind::GeneratorFailed) if a `?` in a capture fails.
/// [`AsyncGenerator`](crate::ErrorKind::AsyncGenerator) if a capture awaits and has not been evaluated:
/// that takes [`undefer_sub_async`](crate::undefer_sub_async).
///
/// # Panics
///
/// If a capture's expression does.
pub fn unquote_sub<S: SubHandle>(sub: &S) -> Result<S, Error> {
    quoted_from_sub(sub).map_or_else(|| Ok(sub.clone()), |_| undefer_sub(sub))
}

/// A live view of a quoted sub, from [`quoted_from_sub`]. `S` is the type of the handle that was asked about.
///
/// ```
/// # use sub_lib::{quote_sub, quoted_from_sub};
/// let adult = quote_sub!(fn(age: u32) -> bool = { age >= 18 });
/// let rule = quoted_from_sub(&adult).unwrap();
/// assert_eq!(format!("17 fails `{}`", rule.code()), "17 fails `age >= 18`");
/// ```
#[derive(Clone)]
pub struct QuoteInfo<S = AnySub> {
    deferred: DeferInfo<S>,
    captures: &'static [&'static str],
}

impl<S: SubHandle> QuoteInfo<S> {
    /// The full name that the sub was made with. That of an anonymous one ends in `__ANON__`.
    ///
    /// ```
    /// # use sub_lib::{quote_sub, quoted_from_sub};
    /// let one = quote_sub!("QuoteName::one" as fn() -> i32 = "1")?;
    /// assert_eq!(quoted_from_sub(&one).unwrap().name(), "QuoteName::one");
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    #[must_use]
    pub fn name(&self) -> &str {
        self.deferred.name()
    }

    /// The text between the body's braces or quotes, as it was written.
    ///
    /// ```
    /// # use sub_lib::{quote_sub, quoted_from_sub};
    /// let next = quote_sub!(fn(n: i32) -> i32 = "n+1");
    /// assert_eq!(quoted_from_sub(&next).unwrap().code(), "n+1");
    /// ```
    #[must_use]
    pub fn code(&self) -> &'static str {
        self.deferred.source()
    }

    /// The names of the captures, in the order of their list.
    ///
    /// ```
    /// # use sub_lib::{quote_sub, quoted_from_sub};
    /// let step = 2;
    /// let next = quote_sub!(fn() -> i32 = [step, mut sum = 0] { sum += step; sum });
    /// assert_eq!(quoted_from_sub(&next).unwrap().captures(), ["step", "sum"]);
    /// ```
    #[must_use]
    pub fn captures(&self) -> &'static [&'static str] {
        self.captures
    }

    /// The compiled sub, once a call or [`unquote_sub`] has evaluated the captures.
    ///
    /// ```
    /// # use sub_lib::{quote_sub, quoted_from_sub};
    /// let one = quote_sub!(fn() -> i32 = { 1 });
    /// let quoted = quoted_from_sub(&one).unwrap();
    /// assert!(quoted.compiled().is_none());
    /// one();
    /// assert_eq!(quoted.compiled().unwrap()(), 1);
    /// ```
    #[must_use]
    pub fn compiled(&self) -> Option<S> {
        self.deferred.undeferred()
    }
}

impl<S: SubHandle> fmt::Debug for QuoteInfo<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("QuoteInfo")
            .field("name", &self.name())
            .field("code", &self.code())
            .field("captures", &self.captures)
            .field("is_compiled", &self.compiled().is_some())
            .finish()
    }
}
