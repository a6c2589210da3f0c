//! "Did you mean": the known name that is nearest to an unknown one.
//!
//! The search reads every known name. A caller that only asks whether a name exists should not pay
//! for that, so an error keeps the names and searches them when its message is first shown.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::text::{LONGEST_NAME, Ticked};

/// The names that existed when a look-up failed. It holds no sub, so an error keeps none alive.
pub(crate) trait KnownNames: Send + Sync {
    fn list(&self) -> Vec<&str>;
}

impl<Names: Send + Sync, Name: AsRef<str> + 'static> KnownNames for Names
where
    for<'a> &'a Names: IntoIterator<Item = &'a Name>,
{
    fn list(&self) -> Vec<&str> {
        self.into_iter().map(AsRef::as_ref).collect()
    }
}

/// The message about an unknown name, not yet put into words.
pub(super) struct Unknown<Words: ?Sized = dyn Fn(Ticked) -> String + Send + Sync> {
    pub(super) name: Box<str>,
    known: Arc<dyn KnownNames>,
    suggestion: OnceLock<String>,
    /// Says where the name was looked for.
    words: Words,
}

impl Unknown {
    pub(super) fn new(
        name: &str,
        known: Arc<dyn KnownNames>,
        words: impl Fn(Ticked) -> String + Send + Sync + 'static,
    ) -> Arc<Self> {
        Arc::new(Unknown { name: name.into(), known, suggestion: OnceLock::new(), words })
    }

    pub(super) fn write(&self, f: &mut fmt::Formatter<'_>, suggests: bool) -> fmt::Result {
        f.write_str(&(self.words)(Ticked(&self.name)))?;
        if suggests {
            f.write_str(self.suggestion.get_or_init(|| suggestion(&self.name, self.known.list())))?;
        }
        Ok(())
    }
}

/// "; did you mean `x`?" for the known name nearest to `unknown`, or nothing if none is near.
pub(crate) fn suggestion<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    nearest(unknown, known)
        .map(|name| format!("; did you mean {}?", Ticked(name)))
        .unwrap_or_default()
}

fn nearest<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = unknown.chars().take(LONGEST_NAME + 1).count();
    if length > LONGEST_NAME {
        return None;
    }
    let lowered = unknown.to_lowercase();
    let most_edits = length.div_ceil(3);
    known
        .into_iter()
        // Another thread may have added the very name since the look-up.
        .filter(|&name| name != unknown)
        .filter_map(|name| {
            let edits = (name.chars().count().abs_diff(length) <= most_edits)
                .then(|| strsim::osa_distance(&lowered, &name.to_lowercase()))
                .filter(|&edits| edits <= most_edits && edits < length);
            // Failing any near name, `tag` suggests the subcommand `tag add`.
            let starts_it = || name.split_once(' ').is_some_and(|(first, _)| first == unknown);
            Some((edits.or_else(|| starts_it().then_some(usize::MAX))?, name))
        })
        .min()
        .map(|(_, name)| name)
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn only_a_near_name_is_suggested() {
        let known = ["trim", "truncate", "upper"];
        assert_eq!(nearest("tirm", known), Some("trim"));
        assert_eq!(nearest("UPPER", known), Some("upper"));
        assert_eq!(nearest("replace", known), None);
        assert_eq!(nearest("x", ["y"]), None);
    }

    #[test]
    fn a_first_word_suggests_its_subcommand_unless_a_name_is_near() {
        assert_eq!(nearest("tag", ["tag get", "tag add", "tagged along"]), Some("tag add"));
        assert_eq!(nearest("tag", ["tag add", "tags"]), Some("tags"));
    }

    #[test]
    fn a_tie_does_not_depend_on_the_order_of_the_table() {
        assert_eq!(nearest("cat", ["cut", "cot"]), Some("cot"));
        assert_eq!(nearest("cat", ["cot", "cut"]), Some("cot"));
    }
}
