//! A stage as a user's file describes it.

#[doc(hidden)]
mod arguments;
#[cfg(feature = "serde")]
mod budget;
#[cfg(feature = "serde")]
mod format;
#[doc(hidden)]
pub(super) mod gatherers;
#[doc(hidden)]
pub(super) mod notes;
#[doc(hidden)]
pub(super) mod probes;

pub(super) use arguments::{Decode, SpecArguments};

use crate::error::{Error, ErrorKind};

/// One stage of a chain, described by the name of a sub.
///
/// With the feature `serde` it is read from, and written to, any self-describing format: as a name,
/// or as a map with the keys `sub`, `args`, `result` and `on_undef`. Reading accepts a faulty stage
/// and keeps its faults, so that [`Chain::from_spec`](crate::Chain::from_spec) can report those of
/// all stages, with their positions.
///
/// ```
/// use sub_lib::StageSpec;
///
/// assert_eq!(StageSpec::from("trim").name(), "trim");
/// # #[cfg(feature = "serde")] {
/// let spec: StageSpec = serde_json::from_str(r#"{"sub": "repeat", "args": [2]}"#)?;
/// assert_eq!(spec.name(), "repeat");
/// # }
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct StageSpec {
    /// `None` if it could not be read, which `misread` then explains.
    name: Option<String>,
    pub(super) args: SpecArguments,
    pub(super) discards: Option<bool>,
    pub(super) on_undef: Option<OnUndef>,
    misread: Vec<String>,
    #[cfg(feature = "serde")]
    share: budget::BudgetShare,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "serde"), expect(dead_code, reason = "only a file sets it"))]
pub(super) enum OnUndef {
    Proceed,
    Skip,
    Blank,
}

impl OnUndef {
    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Proceed => "proceed",
            Self::Skip => "skip",
            Self::Blank => "blank",
        }
    }
}

impl StageSpec {
    /// The most stages that one spec may have.
    ///
    /// ```
    /// # use sub_lib::{Chain, ErrorKind, Lib, StageSpec};
    /// let specs = vec![StageSpec::from("trim"); StageSpec::MAX_STAGES + 1];
    /// let error = Chain::<String>::from_spec(&Lib::new(), &specs).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::LimitExceeded);
    /// ```
    pub const MAX_STAGES: usize = 100_000;

    /// The longest name that a stage may have, in bytes.
    ///
    /// ```
    /// # use sub_lib::{Chain, ErrorKind, Lib, StageSpec};
    /// let name = "x".repeat(StageSpec::MAX_NAME_LENGTH + 1);
    /// let error = Chain::<String>::from_spec(&Lib::new(), &[name.into()]).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::LimitExceeded);
    /// ```
    pub const MAX_NAME_LENGTH: usize = 1024;

    /// How deep the lists and maps within one argument may nest.
    ///
    /// ```
    /// # use sub_lib::StageSpec;
    /// let depth = StageSpec::MAX_NESTING + 1;
    /// let text = format!(r#"{{"sub": "x", "args": [{}{}]}}"#, "[".repeat(depth), "]".repeat(depth));
    /// # #[cfg(feature = "serde")]
    /// assert!(serde_json::from_str::<StageSpec>(&text).is_err());
    /// ```
    pub const MAX_NESTING: usize = 32;

    /// The name of the stage's sub; empty if the stage gives none.
    ///
    /// ```
    /// assert_eq!(sub_lib::StageSpec::from("trim").name(), "trim");
    /// ```
    #[must_use]
    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or_default()
    }

    /// Has the stage pass over unknown names and surplus positions in its `args`, for files that exist
    /// already. It is not written out with the stage.
    ///
    /// ```
    /// use sub_lib::{Chain, Lib, StageSpec, sub};
    ///
    /// let lib = Lib::new().with("add", sub!(|n: i32, more: i32| n + more))?;
    /// let spec: StageSpec = serde_json::from_str(r#"{"sub": "add", "args": {"more": 2, "note": ""}}"#)?;
    /// assert_eq!(Chain::<i32>::from_spec(&lib, &[spec.ignore_unknown()])?.call(1)?, 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cfg(feature = "serde")]
    #[must_use]
    pub fn ignore_unknown(mut self) -> Self {
        self.args.0.ignores_unknown = true;
        self
    }

    fn of_name(name: Option<String>) -> Self {
        Self {
            name,
            args: SpecArguments::default(),
            discards: None,
            on_undef: None,
            misread: Vec::new(),
            #[cfg(feature = "serde")]
            share: budget::BudgetShare::default(),
        }
    }

    /// Notes that the stage's file has been read to its end.
    pub(super) fn note_use(&self) {
        #[cfg(feature = "serde")]
        self.share.give_back();
    }

    /// The name, if it is worth looking up.
    pub(super) fn usable_name(&self) -> Option<&str> {
        Some(self.name()).filter(|name| (1..=Self::MAX_NAME_LENGTH).contains(&name.len()))
    }

    /// What is wrong with the stage, whatever library it is looked up in.
    pub(super) fn faults(&self) -> Vec<Error> {
        let invalid = |message: &str| Error::new(ErrorKind::InvalidSpec, message);
        let of_name = self.name.as_ref().and_then(|name| match name.len() {
            0 => Some(invalid("the name is empty")),
            1..=Self::MAX_NAME_LENGTH => None,
            length => Some(Error::new(
                ErrorKind::LimitExceeded,
                format!("the name has {length} bytes, and the limit is {}", Self::MAX_NAME_LENGTH),
            )),
        });
        of_name.into_iter().chain(self.misread.iter().map(|message| invalid(message))).collect()
    }
}

impl From<String> for StageSpec {
    fn from(name: String) -> Self {
        Self::of_name(Some(name))
    }
}

impl From<&String> for StageSpec {
    fn from(name: &String) -> Self {
        name.clone().into()
    }
}

impl From<&str> for StageSpec {
    fn from(name: &str) -> Self {
        name.to_owned().into()
    }
}

impl From<&StageSpec> for StageSpec {
    fn from(spec: &StageSpec) -> Self {
        spec.clone()
    }
}
