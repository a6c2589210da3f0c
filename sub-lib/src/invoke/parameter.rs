//! The parameters that data fills, for a help text.

use std::fmt;

use super::invocation::Rehearsal;
use super::rehearsal::rehearse;
use crate::data::Gathering;
use crate::error::Escaped;
use crate::sub::{AnySub, Facts, Sub};

/// A parameter that data fills, from [`AnySub::parameters`].
///
/// It displays as in a usage line: `<text>` if it is required, `[times]` if not, and with `...` after it
/// if it takes all that remains.
///
/// ```
/// let greet = sub_lib::sub!(#[invoke] |text: &str, times: Option<u8>, #[arg(rest)] names: &[&str]| ());
/// let usage: Vec<_> = greet.parameters().unwrap().iter().map(ToString::to_string).collect();
/// assert_eq!(usage, ["<text>", "[times]", "[names]..."]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    name: &'static str,
    doc: &'static str,
    is_required: bool,
    gathers: bool,
}

impl Parameter {
    /// The name that a caller uses. That of a flattened parameter is only a label.
    ///
    /// ```
    /// let find = sub_lib::sub!(#[invoke] |#[arg(as = "tagName")] tag: &str| ());
    /// assert_eq!(find.parameters().unwrap()[0].name(), "tagName");
    /// ```
    #[must_use]
    pub fn name(&self) -> &str {
        self.name
    }

    /// Its doc comment.
    ///
    /// ```
    /// let find = sub_lib::sub!(#[invoke] |/** What to look for. */ word: &str| ());
    /// assert_eq!(find.parameters().unwrap()[0].doc(), Some("What to look for."));
    /// ```
    #[must_use]
    pub fn doc(&self) -> Option<&str> {
        Some(self.doc).filter(|doc| !doc.is_empty())
    }

    /// Whether a call that leaves it out is refused.
    ///
    /// ```
    /// let list = sub_lib::sub!(#[invoke] |#[arg(default = 10)] limit: u8| ());
    /// assert!(!list.parameters().unwrap()[0].is_required());
    /// ```
    #[must_use]
    pub fn is_required(&self) -> bool {
        self.is_required
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (open, close) = if self.is_required { ('<', '>') } else { ('[', ']') };
        let more = if self.gathers { "..." } else { "" };
        f.pad(&format!("{open}{}{close}{more}", Escaped(self.name)))
    }
}

impl AnySub {
    /// The parameters that data fills, in the order of their positions, if the sub can be invoked. A
    /// flattened one is the last, since it takes what the others leave.
    ///
    /// ```
    /// use sub_lib::{AnySub, sub};
    ///
    /// assert_eq!(AnySub::from(sub!(#[invoke] |n: i32| -n)).parameters().unwrap()[0].name(), "n");
    /// assert!(AnySub::from(sub!(|n: i32| -n)).parameters().is_none());
    /// ```
    #[must_use]
    pub fn parameters(&self) -> Option<Vec<Parameter>> {
        parameters(self.facts())
    }
}

impl<F: ?Sized> Sub<F> {
    /// As [`AnySub::parameters`].
    ///
    /// ```
    /// assert_eq!(sub_lib::sub!(#[invoke] |n: i32| -n).parameters().unwrap()[0].name(), "n");
    /// ```
    #[must_use]
    pub fn parameters(&self) -> Option<Vec<Parameter>> {
        parameters(self.facts())
    }
}

fn parameters(sub: Facts<'_>) -> Option<Vec<Parameter>> {
    let mut rehearsal = Rehearsal::default();
    let invoker = rehearse(sub, &mut [], &mut rehearsal, |call| call.invoker)?;
    let describe = |(index, &(name, doc))| Parameter {
        name,
        doc,
        is_required: rehearsal.required.contains(&index),
        gathers: [Gathering::Flatten(index), Gathering::Rest(index)].contains(&invoker.gathering),
    };
    let mut all: Vec<_> = invoker.labels.iter().enumerate().map(describe).collect();
    if let Gathering::Flatten(index) = invoker.gathering {
        all[index..].rotate_left(1);
    }
    Some(all)
}
