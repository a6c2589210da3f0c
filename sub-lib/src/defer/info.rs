//! What can be asked about a deferred sub.

use std::fmt;
use std::sync::Arc;

use super::record::{Record, Written};
use super::sub_handle::SubHandle;
use crate::sub::{AnySub, split_name};

/// What is known about a deferred sub, or `None` for an ordinary one. It runs no generator.
///
/// It answers for the deferred sub and for what [`undefer_sub`](crate::undefer_sub) made of it.
///
/// ```
/// use sub_lib::{defer_info, defer_sub, sub};
///
/// assert!(defer_info(&defer_sub!(fn() -> i32 = { || 1 })).is_some());
/// assert!(defer_info(&sub!(|| 1)).is_none());
/// ```
#[must_use]
pub fn defer_info<S: SubHandle>(sub: &S) -> Option<DeferInfo<S>> {
    Some(DeferInfo { record: Record::of(&sub.erased())?, sub: sub.clone() })
}

/// A live view of a deferred sub, from [`defer_info`]. `S` is the type of the handle that was asked about.
///
/// ```
/// # use sub_lib::{defer_info, defer_sub};
/// let one = defer_sub!(fn() -> i32 = { || 1 });
/// let info = defer_info(&one).unwrap();
/// assert!(info.undeferred().is_none());
/// one();
/// assert!(info.undeferred().is_some());
/// ```
#[derive(Clone)]
pub struct DeferInfo<S = AnySub> {
    pub(super) record: Arc<Record>,
    sub: S,
}

impl<S: SubHandle> DeferInfo<S> {
    /// The full name that the sub was made with. That of an anonymous one ends in `__ANON__`.
    ///
    /// ```
    /// # use sub_lib::{defer_info, defer_sub};
    /// let one = defer_sub!("InfoName::one" as fn() -> i32 = { || 1 })?;
    /// assert_eq!(defer_info(&one).unwrap().name(), "InfoName::one");
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    #[must_use]
    pub fn name(&self) -> &str {
        &self.record.label().name
    }

    /// The package that [`undefer_package`](crate::undefer_package) finds the sub in.
    ///
    /// ```
    /// # use sub_lib::{defer_info, defer_sub};
    /// let one = defer_sub!(#![package = "InfoPackage"] fn() -> i32 = { || 1 });
    /// assert_eq!(defer_info(&one).unwrap().package(), "InfoPackage");
    /// ```
    #[must_use]
    pub fn package(&self) -> &str {
        split_name(self.name()).0
    }

    /// The text between the generator's braces. For a quoted sub, its code.
    ///
    /// ```
    /// # use sub_lib::{defer_info, defer_sub};
    /// let next = defer_sub!(fn(i32) -> i32 = { let step = 2; move |n| n + step });
    /// assert_eq!(defer_info(&next).unwrap().source(), "let step = 2; move |n| n + step");
    /// ```
    #[must_use]
    pub fn source(&self) -> &'static str {
        self.written().source
    }

    /// The options that were given, each without its `#![..]`.
    ///
    /// ```
    /// # use sub_lib::{defer_info, defer_sub};
    /// let one = defer_sub!(#![package = "InfoOptions"] fn() -> i32 = { || 1 });
    /// assert_eq!(defer_info(&one).unwrap().options(), [r#"package = "InfoOptions""#]);
    /// ```
    #[must_use]
    pub fn options(&self) -> &'static [&'static str] {
        self.written().options
    }

    /// The final sub, once it has been generated.
    ///
    /// ```
    /// # use sub_lib::{defer_info, defer_sub};
    /// let one = defer_sub!(fn() -> i32 = { || 1 });
    /// one();
    /// assert_eq!(defer_info(&one).unwrap().undeferred().unwrap()(), 1);
    /// ```
    #[must_use]
    pub fn undeferred(&self) -> Option<S> {
        self.record.chain().last()?.generated()?;
        let handle = self.sub.erased();
        // Skip the stand-ins of value forms. An item needs no skipping, since once generated it
        // calls its code directly.
        let mut code = handle.clone();
        while let Some(value) = Record::of_value(&code) {
            code = value.generated()?.clone();
        }
        S::from_erased(code.with_about(handle.facts().to_about()))
    }

    pub(crate) fn written(&self) -> &'static Written {
        self.record.written
    }
}

impl<S: SubHandle> fmt::Debug for DeferInfo<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DeferInfo")
            .field("name", &self.name())
            .field("source", &self.source())
            .field("options", &self.options())
            .field("is_undeferred", &self.undeferred().is_some())
            .finish()
    }
}
