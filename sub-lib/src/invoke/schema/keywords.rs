//! Small edits of one schema.

use serde_json::{Map, Value};

pub(super) type Keywords = Map<String, Value>;

/// `true` becomes `{}`, which says the same.
pub(super) fn keywords_of(schema: Value) -> Keywords {
    match schema {
        Value::Object(keywords) => keywords,
        Value::Bool(false) => Keywords::from_iter([("not".into(), Keywords::new().into())]),
        _ => Keywords::new(),
    }
}

/// The list under `keyword`, which is taken out.
pub(super) fn take_list(keywords: &mut Keywords, keyword: &str) -> Vec<Value> {
    match keywords.remove(keyword) {
        Some(Value::Array(list)) => list,
        _ => Vec::new(),
    }
}

/// Adds a line to the description.
pub(super) fn describe(keywords: &mut Keywords, line: &str) {
    match keywords.get_mut("description") {
        Some(Value::String(text)) => text.extend(["\n", line]),
        _ => drop(keywords.insert("description".into(), line.into())),
    }
}

/// Adds what `more` asks for. Where both have a keyword that cannot be joined, that of `own` stays.
pub(super) fn merge(own: &mut Keywords, more: Keywords) {
    for (keyword, value) in more {
        match (keyword.as_str(), own.get_mut(&keyword), value) {
            (_, None, value) => drop(own.insert(keyword, value)),
            ("properties", Some(Value::Object(own)), Value::Object(more)) => {
                more.into_iter().for_each(|(name, field)| _ = own.entry(name).or_insert(field));
            }
            ("required" | "allOf", Some(Value::Array(own)), Value::Array(mut more)) => {
                more.retain(|item| !own.contains(item));
                own.append(&mut more);
            }
            ("anyOf" | "oneOf", Some(_), choices) => {
                let both = Keywords::from_iter([(keyword, choices)]);
                merge(own, Keywords::from_iter([("allOf".into(), vec![both].into())]));
            }
            _ => {}
        }
    }
}
