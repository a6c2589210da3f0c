//! The stored form of a stage, version 2. Whatever loads now must load in every later release.

use serde::ser::{Error as _, SerializeMap};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::budget::BudgetShare;
use super::{OnUndef, StageSpec};
use crate::data::{DataNode, Format, ReadLimits, TreeReader, shortened};
use crate::error::{Ticked, suggestion};

const KEYS: [&str; 4] = ["sub", "args", "result", "on_undef"];

/// More of one stage's faults would only bury those of the others.
const MOST_FAULTS: usize = 8;

/// Around an argument lie the stage's own map and its `args`.
const LIMITS: ReadLimits = ReadLimits {
    nesting: StageSpec::MAX_NESTING,
    levels: StageSpec::MAX_NESTING + 2,
    outer_entries: usize::MAX,
};

impl<'de> Deserialize<'de> for StageSpec {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let format = Format::read_by(&deserializer);
        let reader = TreeReader::new(format, &LIMITS);
        let stage = reader.read(deserializer)?;
        Ok(Self { share: BudgetShare::take(reader.spent())?, ..Self::read(stage, format) })
    }
}

impl StageSpec {
    fn read(stage: DataNode<'_>, format: Format) -> Self {
        let mut spec = Self::of_name(None);
        spec.args.0.format = format;
        match stage.into_innermost() {
            DataNode::Text(name) => spec.name = Some(name.into_owned()),
            DataNode::Map(entries) | DataNode::NamelessStruct(entries) => {
                spec.read_entries(entries)
            }
            other => spec.misread.push(expected("a name, or a map with the key `sub`", &other)),
        }
        spec
    }

    fn read_entries(&mut self, entries: Vec<(DataNode<'_>, DataNode<'_>)>) {
        let mut seen = Vec::new();
        for (key, value) in entries {
            let fault = match key.into_innermost() {
                DataNode::Text(key) if seen.contains(&key) => {
                    Some(format!("the key {} is given twice", Ticked(&key)))
                }
                DataNode::Text(key) if KEYS.contains(&&*key) => {
                    let fault = self.read_entry(&key, value.into_innermost()).err();
                    seen.push(key);
                    fault
                }
                _ if self.misread.len() >= MOST_FAULTS => None,
                DataNode::Text(key) => Some(unknown_key(&key)),
                other => Some(expected("a string as a key", &other)),
            };
            self.misread.extend(fault.filter(|_| self.misread.len() < MOST_FAULTS));
        }
        if !seen.iter().any(|key| key == "sub") {
            self.misread.push("the key `sub`, which names the stage, is missing".to_owned());
        }
    }

    fn read_entry(&mut self, key: &str, value: DataNode<'_>) -> Result<(), String> {
        match (key, value) {
            ("sub", DataNode::Text(name)) => self.name = Some(name.into_owned()),
            ("sub", other) => return Err(expected("a string for `sub`", &other)),
            ("args", DataNode::List(args)) if args.is_empty() => {}
            ("args", DataNode::Map(args)) if args.is_empty() => {}
            ("args", args @ (DataNode::List(_) | DataNode::Map(_))) => {
                self.args.0.node = args.into_owned()
            }
            // The parentheses of RON's `args: (start: 4)` have no name that could be lost.
            ("args", DataNode::NamelessStruct(args)) => {
                self.args.0.node = DataNode::Map(args).into_owned()
            }
            ("args", other) => return Err(expected("a list or a map for `args`", &other)),
            ("result", value) => {
                self.discards = Some(choose(key, &value, &[false, true], result_word)?);
            }
            (_, value) => {
                let choices = [OnUndef::Proceed, OnUndef::Skip, OnUndef::Blank];
                self.on_undef = Some(choose(key, &value, &choices, OnUndef::word)?);
            }
        }
        Ok(())
    }
}

fn result_word(discards: bool) -> &'static str {
    if discards { "discard" } else { "replace" }
}

fn choose<C: Copy>(
    key: &str,
    value: &DataNode<'_>,
    choices: &[C],
    word: fn(C) -> &'static str,
) -> Result<C, String> {
    let is_written = |choice: &C| matches!(value, DataNode::Text(text) if text == word(*choice));
    choices.iter().copied().find(is_written).ok_or_else(|| {
        let words: Vec<_> = choices.iter().map(|&choice| format!("{:?}", word(choice))).collect();
        expected(&format!("{} for `{key}`", words.join(" or ")), value)
    })
}

fn expected(what: &str, found: &DataNode<'_>) -> String {
    format!("expected {what}, found {}", shortened(&found.unexpected().to_string()))
}

fn unknown_key(key: &str) -> String {
    let mut advice = suggestion(key, KEYS);
    if advice.is_empty() {
        advice = format!("; the keys are `{}`", KEYS.join("`, `"));
    }
    format!("unknown key {}{advice}", Ticked(key))
}

/// Writes the shortest form. A stage that was read with a faulty key or value is an error.
impl Serialize for StageSpec {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(fault) = self.misread.first() {
            return Err(S::Error::custom(format_args!(
                "a faulty stage cannot be written: {fault}"
            )));
        }
        let args = Some(&self.args.0.node).filter(|args| !matches!(args, DataNode::Null));
        let options = [
            self.discards.map(|discards| ("result", result_word(discards))),
            self.on_undef.map(|on_undef| ("on_undef", on_undef.word())),
        ];
        let further = args.iter().count() + options.iter().flatten().count();
        if further == 0 {
            return serializer.serialize_str(self.name());
        }
        let mut map = serializer.serialize_map(Some(1 + further))?;
        map.serialize_entry("sub", self.name())?;
        if let Some(args) = args {
            map.serialize_entry("args", args)?;
        }
        for (key, word) in options.into_iter().flatten() {
            map.serialize_entry(key, word)?;
        }
        map.end()
    }
}
