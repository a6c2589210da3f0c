//! Writes out each type where it is used, since many clients follow no `$ref`.
//!
//! schemars can do that too, but it follows every path through types that hold each other, and the schema
//! then grows factorially. Here a recursive type stays a reference.

use std::collections::{BTreeMap, BTreeSet};

use schemars::Schema;
use schemars::transform::{RecursiveTransform, Transform, transform_subschemas};
use serde_json::Value;

use super::keywords::{Keywords, keywords_of, merge};

/// A type stays a reference if its repeats would add more than this many bytes. Types that each hold
/// two of the next would otherwise double the schema at every step.
const MOST_REPEATED: usize = 64 << 10;

/// The named types of one schema.
pub(super) struct Definitions {
    /// Each under its name, as schemars wrote it.
    written: Keywords,
    /// The names that each refers to, with repeats.
    uses: BTreeMap<String, Vec<String>>,
    /// Each that has been met, with the types inside it written out.
    expanded: BTreeMap<String, Value>,
    /// Those that are being written out.
    open: Vec<String>,
    /// Those to which a reference remains.
    referred: BTreeSet<String>,
}

impl Definitions {
    pub(super) fn new(mut written: Keywords) -> Self {
        let mut uses = BTreeMap::new();
        for (name, definition) in &mut written {
            let names: &mut Vec<_> = uses.entry(name.clone()).or_default();
            if let Ok(schema) = <&mut Schema>::try_from(definition) {
                RecursiveTransform(|part: &mut Schema| names.extend(target(part)))
                    .transform(schema);
            }
        }
        Self {
            written,
            uses,
            expanded: BTreeMap::new(),
            open: Vec::new(),
            referred: BTreeSet::new(),
        }
    }

    /// For a parameter. Even a recursive type is written out once there, so that every client learns its shape.
    pub(super) fn unfold(&mut self, parameter: &mut Value) {
        if let Ok(schema) = <&mut Schema>::try_from(parameter) {
            self.expand(schema, true);
        }
    }

    /// The `$defs` that the remaining references need.
    pub(super) fn into_referred(mut self) -> Option<Keywords> {
        let mut kept = Keywords::new();
        while let Some(name) = self.referred.iter().find(|name| !kept.contains_key(*name)).cloned()
        {
            let definition = self.expanded(&name);
            kept.insert(name, definition);
        }
        (!kept.is_empty()).then_some(kept)
    }

    fn expand(&mut self, schema: &mut Schema, is_parameter: bool) {
        transform_subschemas(&mut |part: &mut Schema| self.expand(part, false), schema);
        let Some(name) = target(schema).filter(|name| self.written.contains_key(name)) else {
            return;
        };
        // The tag of a variant stands beside the reference to its struct, where clients refuse or drop it.
        let must_unfold =
            is_parameter || schema.get("properties").is_some() && !self.open.contains(&name);
        if !must_unfold && (self.is_recursive(&name) || self.is_too_large(&name)) {
            self.referred.insert(name);
        } else {
            schema.remove("$ref");
            merge(schema.ensure_object(), keywords_of(self.expanded(&name)));
        }
    }

    fn expanded(&mut self, name: &str) -> Value {
        if !self.expanded.contains_key(name) {
            let mut schema = Schema::from(keywords_of(self.written[name].clone()));
            self.open.push(name.to_owned());
            self.expand(&mut schema, false);
            self.open.pop();
            self.expanded.insert(name.to_owned(), schema.to_value());
        }
        self.expanded[name].clone()
    }

    fn is_recursive(&self, name: &str) -> bool {
        let (mut reached, mut ahead) = (BTreeSet::new(), vec![name]);
        while let Some(next) = ahead.pop() {
            let used = self.uses.get(next).into_iter().flatten().map(String::as_str);
            ahead.extend(used.filter(|used| reached.insert(*used)));
        }
        reached.contains(name)
    }

    fn is_too_large(&mut self, name: &str) -> bool {
        let repeats = self.uses.values().flatten().filter(|used| *used == name).skip(1).count();
        repeats > 0 && repeats * self.expanded(name).to_string().len() > MOST_REPEATED
    }
}

/// The name of the type that a `$ref` leads to. The reference escapes it twice: for a URL, and for a JSON pointer.
fn target(schema: &Schema) -> Option<String> {
    let escaped = schema.get("$ref")?.as_str()?.strip_prefix("#/$defs/")?;
    let mut parts = escaped.split('%');
    let mut name = parts.next()?.as_bytes().to_vec();
    for part in parts {
        let (code, text) = part.split_at_checked(2)?;
        name.push(u8::from_str_radix(code, 16).ok()?);
        name.extend(text.bytes());
    }
    Some(String::from_utf8(name).ok()?.replace("~1", "/").replace("~0", "~"))
}
