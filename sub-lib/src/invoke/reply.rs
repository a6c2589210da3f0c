//! The result of a call, as data.

use std::fmt;

use serde::{Serialize, Serializer};

/// What a function returned to [`Lib::invoke`](crate::Lib::invoke). Serialize it in any format.
///
/// It is the value itself, behind a box, so it may borrow from the context and the arguments.
///
/// ```
/// let reply = sub_lib::Reply::new(["tea", "coffee"]);
/// assert_eq!(serde_json::to_string(&reply)?, r#"["tea","coffee"]"#);
/// # Ok::<(), serde_json::Error>(())
/// ```
pub struct Reply<'a>(Box<dyn erased_serde::Serialize + Send + 'a>);

impl<'a> Reply<'a> {
    /// A reply that no installed function gave, for a layer that answers a call itself.
    ///
    /// ```
    /// assert_eq!(serde_json::to_value(sub_lib::Reply::new("pong"))?, "pong");
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    #[inline]
    pub fn new(value: impl Serialize + Send + 'a) -> Self {
        Self(Box::new(value))
    }
}

impl Serialize for Reply<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        erased_serde::serialize(&*self.0, serializer)
    }
}

impl fmt::Debug for Reply<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reply").finish_non_exhaustive()
    }
}
