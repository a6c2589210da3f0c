//! The choices of a schema, as one `anyOf` or one `enum`.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::keywords::{Keywords, describe, keywords_of, merge, take_list};

/// The keywords that say nothing about which data passes.
const NOTES: [&str; 4] = ["default", "description", "title", "$defs"];

/// Takes out each list of choices. An object has one for each enum that is flattened into it.
pub(super) fn take_lists(keywords: &mut Keywords) -> Vec<Vec<Value>> {
    let mut lists = Vec::new();
    loop {
        // serde's variants exclude each other, so `anyOf` says as much as `oneOf`.
        lists.extend(["anyOf", "oneOf"].map(|keyword| take_list(keywords, keyword)));
        let all = take_list(keywords, "allOf");
        if all.is_empty() {
            lists.retain(|list| !list.is_empty());
            return lists;
        }
        all.into_iter().for_each(|part| merge(keywords, keywords_of(part)));
    }
}

/// Takes out the ways in which data can pass, each complete in itself. There are none for a plain schema.
///
/// A struct with a flattened enum has its own fields beside the variants. Clients read only one of the
/// two, so each variant gets the fields.
pub(super) fn take_choices(keywords: &mut Keywords) -> Vec<Keywords> {
    let mut lists = take_lists(keywords);
    if keywords.get("type").is_some_and(Value::is_array) {
        lists.push(
            take_list(keywords, "type").into_iter().map(|only| json!({"type": only})).collect(),
        );
    }
    if lists.is_empty() {
        return Vec::new();
    }
    let is_note = |(keyword, _): &(String, Value)| NOTES.contains(&keyword.as_str());
    let (notes, shared) = std::mem::take(keywords).into_iter().partition(is_note);
    *keywords = notes;
    lists.into_iter().fold(vec![shared], |earlier, list| {
        earlier.iter().flat_map(|shared| list.iter().map(|choice| within(shared, choice))).collect()
    })
}

/// One choice, with the rules that stood beside it.
fn within(shared: &Keywords, choice: &Value) -> Keywords {
    let mut choice = keywords_of(choice.clone());
    if choice.get("type").is_none_or(|only| only != "null") {
        merge(&mut choice, shared.clone());
        if let (true, Some(Value::Array(values))) =
            (shared.contains_key("enum"), choice.get_mut("enum"))
        {
            values.retain(|value| !value.is_null());
        }
    }
    choice
}

/// The names that a choice allows, if it is that of variants without data.
pub(super) fn plain_names(choice: &Keywords) -> Option<Vec<&str>> {
    let names = match (choice.get("const"), choice.get("enum")) {
        (Some(only), _) => std::slice::from_ref(only),
        (_, names) => names?.as_array()?,
    };
    names.iter().map(Value::as_str).collect()
}

/// The doc comment of a choice, on one line.
pub(super) fn doc_of(choice: &Keywords) -> String {
    let parts = ["title", "description"].into_iter().filter_map(|part| choice.get(part)?.as_str());
    parts.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

/// Puts the choices back. Plain names become one `enum`, and their doc comments part of the description.
pub(super) fn join_choices(keywords: &mut Keywords, choices: Vec<Keywords>) {
    let Some(names) = choices.iter().map(plain_names).collect::<Option<Vec<_>>>() else {
        keywords.insert("anyOf".into(), choices.into());
        return;
    };
    for (names, doc) in
        names.iter().zip(choices.iter().map(doc_of)).filter(|(_, doc)| !doc.is_empty())
    {
        describe(keywords, &format!("- {}: {doc}", names.join(", ")));
    }
    keywords.insert("type".into(), "string".into());
    let mut seen = BTreeSet::new();
    keywords.insert(
        "enum".into(),
        names.into_iter().flatten().filter(|name| seen.insert(*name)).collect(),
    );
}
