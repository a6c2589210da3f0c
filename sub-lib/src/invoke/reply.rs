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
pub struct Reply<'a>(Box<dyn ReplyBody + 'a>);

/// What a reply can do without knowing its value's type.
trait ReplyBody: erased_serde::Serialize + Send {
    #[cfg(feature = "json")]
    fn write_json(&self) -> serde_json::Result<String>;

    #[cfg(feature = "rmcp3")]
    fn value_type(&self) -> std::any::TypeId;
}

impl<T: Serialize + Send> ReplyBody for T {
    #[cfg(feature = "json")]
    fn write_json(&self) -> serde_json::Result<String> {
        serde_json::to_string(self)
    }

    #[cfg(feature = "rmcp3")]
    fn value_type(&self) -> std::any::TypeId {
        typeid::of::<T>()
    }
}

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

    /// What `serde_json::to_string` gives, but as quickly as for the value itself.
    ///
    /// ```
    /// assert_eq!(sub_lib::Reply::new("pong").to_json()?, r#""pong""#);
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of the value's `Serialize`, and for a map whose keys JSON cannot hold.
    #[cfg(feature = "json")]
    #[inline]
    pub fn to_json(&self) -> serde_json::Result<String> {
        ReplyBody::write_json(&*self.0)
    }

    /// The reply for a person or a model: a string as it is, `()` as no text, and anything else as JSON.
    ///
    /// ```
    /// use sub_lib::Reply;
    ///
    /// assert_eq!(Reply::new("pong").to_text()?, "pong");
    /// assert_eq!(Reply::new(()).to_text()?, "");
    /// assert_eq!(Reply::new([1, 2]).to_text()?, "[1,2]");
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`to_json`](Self::to_json).
    #[cfg(feature = "json")]
    pub fn to_text(&self) -> serde_json::Result<String> {
        match self.to_json()? {
            json if json.starts_with('"') => unquoted(json),
            // A `None` is null too, but says something, and so has a size.
            json if json == "null" && size_of_val(&*self.0) == 0 => Ok(String::new()),
            json => Ok(json),
        }
    }

    /// The type of the value, with each of its lifetimes as `'static`.
    #[cfg(feature = "rmcp3")]
    pub(crate) fn value_type(&self) -> std::any::TypeId {
        ReplyBody::value_type(&*self.0)
    }
}

/// The text of a JSON string. Most have no escape, and so need no second buffer.
#[cfg(feature = "json")]
pub(crate) fn unquoted(mut json: String) -> serde_json::Result<String> {
    if json.contains('\\') {
        return serde_json::from_str(&json);
    }
    json.pop();
    json.remove(0);
    Ok(json)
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
