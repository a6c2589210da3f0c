//! `result` and `on_undef`, for a chain that is built at run time.

use std::borrow::Cow;
use std::fmt;

/// The options of one stage of a [`Chain<T>`](crate::Chain), or the defaults of all its stages.
///
/// What a stage's options leave unset comes from the chain's defaults, and is otherwise
/// `result = replace` and `on_undef = proceed`.
///
/// ```
/// use sub_lib::{Chain, StageOptions};
///
/// let mut chain = Chain::<Option<u32>>::with_defaults(StageOptions::new().on_undef_skip());
/// chain.append(|n: u32| n * 2);
/// chain.append_with(|n: u32| n + 1, (), StageOptions::new().on_undef_blank());
/// assert_eq!(chain.call(Some(3))?, Some(7));
/// assert_eq!(chain.call(None)?, Some(1));
/// # Ok::<(), sub_lib::Error>(())
/// ```
#[must_use]
pub struct StageOptions<T> {
    discards: Option<bool>,
    undef: Option<Undef<T>>,
    pub(super) name: Option<Cow<'static, str>>,
}

/// A stage's options, after the chain's defaults have filled in what was unset.
pub struct Rules<T> {
    pub(super) discards: bool,
    pub(super) undef: Undef<T>,
}

/// The option `on_undef`. Code that is generic over `T` cannot know that `T` is an `Option`, so the
/// variants carry the functions that it needs.
///
/// `is_none` is `None` if the option comes from a spec, which is read in such generic code. The
/// option then applies only to a stage that takes what is inside the `Option`.
pub(super) enum Undef<T> {
    Proceed,
    Skip { is_none: Option<fn(&T) -> bool> },
    Blank { is_none: Option<fn(&T) -> bool>, blank: fn() -> T },
}

impl<T> StageOptions<T> {
    /// No option set.
    ///
    /// ```
    /// # use sub_lib::{Chain, StageOptions};
    /// let chain = Chain::<u8>::with_defaults(StageOptions::new());
    /// assert!(chain.is_empty());
    /// ```
    pub const fn new() -> Self {
        Self { discards: None, undef: None, name: None }
    }

    /// `result = replace`: the stage's result is the next stage's input.
    ///
    /// ```
    /// # use sub_lib::{Chain, StageOptions};
    /// let mut chain = Chain::<u8>::with_defaults(StageOptions::new().result_discard());
    /// chain.append_with(|n: u8| n + 1, (), StageOptions::new().result_replace());
    /// assert_eq!(chain.call(1)?, 2);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn result_replace(self) -> Self {
        Self { discards: Some(false), ..self }
    }

    /// `result = discard`: the stage borrows the value, and what it returns is dropped. An `Err`
    /// still stops the chain.
    ///
    /// ```
    /// # use sub_lib::{Chain, StageOptions};
    /// let mut chain = Chain::<u8>::new();
    /// chain.append_with(|n: &u8| n + 1, (), StageOptions::new().result_discard());
    /// assert_eq!(chain.call(1)?, 1);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn result_discard(self) -> Self {
        Self { discards: Some(true), ..self }
    }

    /// `on_undef = proceed`: the stage gets the value as it is, `None` included.
    ///
    /// ```
    /// # use sub_lib::{Chain, StageOptions};
    /// let mut chain = Chain::<Option<u8>>::with_defaults(StageOptions::new().on_undef_skip());
    /// chain.append_with(|n: Option<u8>| n.or(Some(9)), (), StageOptions::new().on_undef_proceed());
    /// assert_eq!(chain.call(None)?, Some(9));
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn on_undef_proceed(self) -> Self {
        Self { undef: Some(Undef::Proceed), ..self }
    }

    /// The stage's name in errors and spans, in place of its function's. It is no default.
    ///
    /// ```
    /// # use sub_lib::{Chain, StageOptions};
    /// let mut chain = Chain::<u8>::new();
    /// let halve = |n: u8| if n % 2 == 0 { Ok(n / 2) } else { Err("odd") };
    /// chain.append_with(halve, (), StageOptions::new().name("halve"));
    /// assert_eq!(chain.call(3).unwrap_err().name(), Some("halve"));
    /// ```
    pub fn name(self, name: impl Into<Cow<'static, str>>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    pub(super) fn or(&self, defaults: Rules<T>) -> Rules<T> {
        Rules {
            discards: self.discards.unwrap_or(defaults.discards),
            undef: self.undef.unwrap_or(defaults.undef),
        }
    }
}

impl<T> StageOptions<Option<T>> {
    /// `on_undef = skip`: on `None` this stage alone is passed over.
    ///
    /// ```
    /// # use sub_lib::{Chain, StageOptions};
    /// let mut chain = Chain::<Option<u8>>::new();
    /// chain.append_with(|n: u8| n.checked_add(1), (), StageOptions::new().on_undef_skip());
    /// assert_eq!(chain.call(Some(1))?, Some(2));
    /// assert_eq!(chain.call(None)?, None);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn on_undef_skip(self) -> Self {
        Self { undef: Some(Undef::Skip { is_none: Some(Option::is_none) }), ..self }
    }

    /// `on_undef = blank`: `None` becomes `T::default()` before the stage runs.
    ///
    /// ```
    /// # use sub_lib::{Chain, StageOptions};
    /// let mut chain = Chain::<Option<u8>>::new();
    /// chain.append_with(|n: u8| n + 1, (), StageOptions::new().on_undef_blank());
    /// assert_eq!(chain.call(None)?, Some(1));
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn on_undef_blank(self) -> Self
    where
        T: Default,
    {
        Self { undef: Some(Undef::Blank { is_none: Some(Option::is_none), blank }), ..self }
    }
}

pub(super) fn blank<T: Default>() -> Option<T> {
    Some(T::default())
}

impl<T> Rules<T> {
    pub(super) const UNSET: Self = Self { discards: false, undef: Undef::Proceed };

    pub(super) fn are_unset(self) -> bool {
        !self.discards && matches!(self.undef, Undef::Proceed)
    }
}

impl<T> Undef<T> {
    pub(super) fn blank(self) -> Option<fn() -> T> {
        match self {
            Self::Blank { blank, .. } => Some(blank),
            _ => None,
        }
    }
}

// These are written by hand, because a derive would demand the same trait of `T`.

impl<T> Copy for Undef<T> {}

impl<T> Clone for Undef<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Rules<T> {}

impl<T> Clone for Rules<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Clone for StageOptions<T> {
    fn clone(&self) -> Self {
        Self { name: self.name.clone(), ..*self }
    }
}

impl<T> Default for StageOptions<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> fmt::Debug for StageOptions<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let result = self.discards.map(|discards| if discards { "discard" } else { "replace" });
        let on_undef = self.undef.map(|undef| match undef {
            Undef::Proceed => "proceed",
            Undef::Skip { .. } => "skip",
            Undef::Blank { .. } => "blank",
        });
        f.debug_struct("StageOptions")
            .field("result", &result)
            .field("on_undef", &on_undef)
            .field("name", &self.name)
            .finish()
    }
}
