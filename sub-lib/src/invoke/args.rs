//! The arguments of a call, as data.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::data::{ArgumentData, DataNode, Format, Keeper, ReadLimits, TreeReader};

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
    /// What must live as long as a reply that may borrow from it: for `fn longest(words: &[String]) -> &str`
    /// the `Vec<String>`, and what a lenient call has read from JSON text. The same data always decodes
    /// alike, so a repeated call uses the first one's copy.
    pub(super) kept: Keeper,
}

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
    pub const MAX_NESTING: usize = ReadLimits::OF_CALL.nesting;

    /// How many arguments one call may give, whether the function knows them or not. Reading stops
    /// there, with the format's own error.
    ///
    /// ```
    /// # use sub_lib::Args;
    /// let text = format!("[0{}]", ",0".repeat(Args::MAX_ARGUMENTS));
    /// assert!(serde_json::from_str::<Args>(&text).is_err());
    /// ```
    pub const MAX_ARGUMENTS: usize = ReadLimits::OF_CALL.outer_entries;

    /// Arguments by position, from the words of a command. Each is read as its parameter's type asks, so
    /// `1999` can be a number or a name. A call refuses more than [`MAX_ARGUMENTS`](Self::MAX_ARGUMENTS).
    ///
    /// ```
    /// use sub_lib::{Args, Lib, sub};
    ///
    /// let lib = Lib::new().with("repeat", sub!(#[invoke] |text: &str, times: usize| text.repeat(times)))?;
    /// let args = Args::from_words("1999 2".split_whitespace());
    /// assert_eq!(serde_json::to_value(lib.invoke("repeat", (), &args)?)?, "19991999");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn from_words(words: impl IntoIterator<Item = impl AsRef<str>>) -> Args<'static> {
        let words = words.into_iter().take(Self::MAX_ARGUMENTS + 1);
        let items = words.map(|word| DataNode::Text(word.as_ref().to_owned().into())).collect();
        Args::of(DataNode::List(items), Format::Query)
    }

    /// Has a call pass over unknown names and surplus positions, for a wire format that exists already.
    ///
    /// ```
    /// use sub_lib::{Args, Lib, sub};
    ///
    /// let lib = Lib::new().with("double", sub!(#[invoke] |n: i32| n * 2))?;
    /// let args: Args = serde_json::from_str(r#"{"n": 4, "trace": "a1"}"#)?;
    /// assert!(lib.invoke("double", (), &args).is_err());
    /// assert!(lib.invoke("double", (), &args.ignore_unknown()).is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn ignore_unknown(mut self) -> Self {
        self.data.ignores_unknown = true;
        self
    }

    /// Has a call take what models and their clients send: null for "left out"; `30.0` for an integer; `"30"`
    /// and `"true"` for a number and a `bool`; JSON text for a list or a map; and `""` for no arguments.
    ///
    /// It only turns a refusal into a call: an argument that passes without it gets the same value with it.
    /// An unknown name is still refused.
    ///
    /// ```
    /// use sub_lib::{Args, Lib, sub};
    ///
    /// let sum = sub!(#[invoke] |list: Vec<u32>, #[arg(default = 10)] start: u32| start + list.iter().sum::<u32>());
    /// let args: Args = serde_json::from_str(r#"{"list": "[1.0, \"2\"]", "start": null}"#)?;
    /// assert_eq!(Lib::new().with("sum", sum)?.invoke("sum", (), &args.lenient())?.to_json()?, "13");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cfg(feature = "json")]
    #[must_use]
    pub fn lenient(mut self) -> Self {
        self.data.is_lenient = true;
        self
    }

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
        let ArgumentData { node, format, ignores_unknown, is_lenient } = self.data;
        let data = ArgumentData { node: node.into_owned(), format, ignores_unknown, is_lenient };
        Args { data, kept: Keeper::default() }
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
    #[inline]
    fn of(node: DataNode<'a>, format: Format) -> Self {
        let data = ArgumentData { node, format, ignores_unknown: false, is_lenient: false };
        Self { data, kept: Keeper::default() }
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for Args<'a> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let format = Format::read_by(&deserializer);
        let node = TreeReader::new(format, &ReadLimits::OF_CALL).read(deserializer)?;
        Ok(Self::of(node, format))
    }
}

impl Serialize for Args<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.data.node.serialize(serializer)
    }
}

impl Clone for Args<'_> {
    fn clone(&self) -> Self {
        Self { data: self.data.clone(), kept: Keeper::default() }
    }
}

/// The same data is equal, whatever format it came from, and however it is to be read.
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
