//! The arguments of a call, as data.

use std::any::Any;
use std::fmt;
use std::sync::OnceLock;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::data::{ArgumentData, Format, ReadLimits, TreeReader};

/// The arguments for [`Lib::invoke`](crate::Lib::invoke): a map by name, a list by position, or null
/// for none, which is also the default.
///
/// Read them from any self-describing format. Strings are borrowed from the input where the format
/// allows, so as a field they need `#[serde(borrow)]`. They can be used for any number of calls.
///
/// ```
/// use sub_lib::Args;
///
/// #[derive(serde::Deserialize)]
/// struct Request<'a> {
///     method: String,
///     #[serde(borrow, default)]
///     params: Args<'a>,
/// }
///
/// let request: Request = serde_json::from_str(r#"{"method": "add", "params": [1, 2]}"#)?;
/// assert_eq!(serde_json::to_string(&request.params)?, "[1,2]");
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Default)]
pub struct Args<'a> {
    pub(super) data: ArgumentData<'a>,
    pub(super) kept: KeptArguments,
}

const LIMITS: ReadLimits =
    ReadLimits { nesting: Args::MAX_NESTING, outer_levels: 1, outer_entries: Args::MAX_ARGUMENTS };

impl Args<'_> {
    /// How deep the lists and maps within one argument may nest. Reading stops there, with the
    /// format's own error.
    ///
    /// ```
    /// # use sub_lib::Args;
    /// let depth = Args::MAX_NESTING + 1;
    /// let text = format!("[{}{}]", "[".repeat(depth), "]".repeat(depth));
    /// assert!(serde_json::from_str::<Args>(&text).is_err());
    /// ```
    pub const MAX_NESTING: usize = 64;

    /// How many arguments one call may give, whether the function knows them or not. Reading stops
    /// there, with the format's own error.
    ///
    /// ```
    /// # use sub_lib::Args;
    /// let text = format!("[0{}]", ",0".repeat(Args::MAX_ARGUMENTS));
    /// assert!(serde_json::from_str::<Args>(&text).is_err());
    /// ```
    pub const MAX_ARGUMENTS: usize = 250_000;

    /// The same arguments, with copies of the strings that they borrow.
    ///
    /// ```
    /// # use sub_lib::Args;
    /// fn read(text: String) -> serde_json::Result<Args<'static>> {
    ///     serde_json::from_str(&text).map(Args::into_owned)
    /// }
    /// assert!(read(r#"{"word": "tea"}"#.to_owned()).is_ok());
    /// ```
    #[must_use]
    pub fn into_owned(self) -> Args<'static> {
        Args::of(ArgumentData { node: self.data.node.into_owned(), format: self.data.format })
    }

    /// Reads arguments that borrow nothing, for a field that must outlive its input.
    ///
    /// ```
    /// # use sub_lib::Args;
    /// #[derive(serde::Deserialize)]
    /// struct Job {
    ///     #[serde(deserialize_with = "Args::deserialize_owned")]
    ///     args: Args<'static>,
    /// }
    ///
    /// let job: Job = serde_json::from_reader(&br#"{"args": {"word": "tea"}}"#[..])?;
    /// assert_eq!(format!("{:?}", job.args), r#"Args({"word": "tea"})"#);
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of the format, and for data beyond the limits.
    pub fn deserialize_owned<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Args<'static>, D::Error> {
        Args::deserialize(deserializer).map(Args::into_owned)
    }
}

impl<'a> Args<'a> {
    fn of(data: ArgumentData<'a>) -> Self {
        Self { data, kept: KeptArguments::default() }
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for Args<'a> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let format = Format::read_by(&deserializer);
        let node = TreeReader::new(format, &LIMITS).read(deserializer)?;
        Ok(Self::of(ArgumentData { node, format }))
    }
}

impl Serialize for Args<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.data.node.serialize(serializer)
    }
}

impl Clone for Args<'_> {
    fn clone(&self) -> Self {
        Self::of(self.data.clone())
    }
}

/// The same data is equal, whatever format it came from.
impl PartialEq for Args<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.data == other.data
    }
}

impl fmt::Debug for Args<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Args").field(&self.data.node).finish()
    }
}

/// The decoded arguments that a reply borrows from.
///
/// For `fn longest(words: &[String]) -> &str`, the `Vec<String>` must live as long as the reply, and
/// so it stays here. The same data always decodes alike, so a repeated call uses the first one's copy.
#[derive(Default)]
pub(super) struct KeptArguments(OnceLock<Box<KeptArgument>>);

struct KeptArgument {
    /// The address of the function's invoker, and the parameter's index.
    owner: (usize, usize),
    value: Box<dyn Any + Send + Sync>,
    others: KeptArguments,
}

impl KeptArguments {
    pub(super) fn keep<T: Any + Send + Sync>(&self, owner: (usize, usize), value: T) -> &T {
        let (mut list, mut value) = (self, Some(value));
        loop {
            let kept = list.0.get_or_init(|| {
                let value = Box::new(value.take().expect("the search ends at a new entry"));
                Box::new(KeptArgument { owner, value, others: Self::default() })
            });
            match kept.value.downcast_ref() {
                Some(value) if kept.owner == owner => return value,
                _ => list = &kept.others,
            }
        }
    }
}
