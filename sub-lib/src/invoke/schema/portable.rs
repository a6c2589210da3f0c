//! Rewrites a schema, at every depth, with only those keywords that all clients read.
//!
//! The result is still JSON Schema 2020-12. Where it must say less, the description says the rest.

use schemars::consts::meta_schemas::DRAFT2020_12;
use schemars::transform::{RecursiveTransform, RestrictFormats, Transform};
use schemars::{Schema, json_schema};
use serde_json::{Value, json};

use super::flattened::share_fields_if_many;
use super::floats::shorten_floats;
use super::keywords::{Keywords, describe, keywords_of, merge, take_list};
use super::variants::{doc_of, join_choices, take_choices};

/// Google's client refuses a schema with any other keyword.
const PORTABLE: [&str; 22] = [
    "$defs",
    "$ref",
    "additionalProperties",
    "anyOf",
    "default",
    "description",
    "enum",
    "format",
    "items",
    "maxItems",
    "maxLength",
    "maxProperties",
    "maximum",
    "minItems",
    "minLength",
    "minProperties",
    "minimum",
    "pattern",
    "properties",
    "required",
    "title",
    "type",
];

pub(super) fn make_portable(schema: &mut Schema) {
    RecursiveTransform(rewrite).transform(schema);
}

/// Runs on a schema before it runs on the schemas inside.
fn rewrite(schema: &mut Schema) {
    if schema.as_bool() == Some(false) {
        return;
    }
    // `true` becomes `{}`.
    let keywords = schema.ensure_object();
    shorten_floats(keywords);
    share_fields_if_many(keywords);
    settle_choices(keywords, false);
    tidy_values(keywords);
    tidy_format(keywords);
    tidy_list(keywords);
    tidy_map(keywords);
    tidy_optional_fields(keywords);
    describe_the_rest(keywords);
}

/// Leaves at most one `anyOf`, with at least two choices.
fn settle_choices(keywords: &mut Keywords, drops_null: bool) {
    let mut choices = take_choices(keywords);
    let is_null = |choice: &Keywords| choice.get("type").is_some_and(|only| only == "null");
    if drops_null && !choices.iter().all(is_null) {
        choices.retain(|choice| !is_null(choice));
        let inner =
            choices.iter_mut().filter(|choice| choice.get("default").is_none_or(Value::is_null));
        inner
            .filter(|choice| !choice.contains_key("const"))
            .for_each(|choice| settle_choices(choice, true));
    }
    match &mut choices[..] {
        [] => {}
        // The doc comment of an enum's only variant must not give way to that of the enum.
        [only] if !only.contains_key("const") => {
            merge(keywords, std::mem::take(only));
            settle_choices(keywords, drops_null);
        }
        _ => join_choices(keywords, choices),
    }
}

/// Clients know an `enum` of strings, and no other way to list values.
fn tidy_values(keywords: &mut Keywords) {
    if let Some(only) = keywords.remove("const") {
        keywords.insert("enum".into(), vec![only].into());
    }
    let Some(Value::Array(values)) = keywords.get("enum") else { return };
    if values.iter().all(Value::is_string) {
        keywords.entry("type").or_insert("string".into());
    } else if values.iter().all(Value::is_i64) {
        let bounds = |value| json!({"type": "integer", "minimum": value, "maximum": value});
        let choices = take_list(keywords, "enum").into_iter().map(bounds).collect();
        keywords.retain(|keyword, _| !["type", "format"].contains(&&**keyword));
        keywords.insert("anyOf".into(), choices);
    } else {
        let values = Value::from(take_list(keywords, "enum"));
        describe(keywords, &format!("One of {values}."));
    }
}

fn tidy_format(keywords: &mut Keywords) {
    let Some(Value::String(format)) = keywords.get("format").cloned() else { return };
    let mut alone = json_schema!({"$schema": DRAFT2020_12, "format": format});
    RestrictFormats::default().transform(&mut alone);
    if alone.get("format").is_some() {
        return;
    }
    keywords.remove("format");
    // schemars states the range of smaller integers only. That of larger ones is beyond what many
    // clients' numbers can hold.
    let (minimum, maximum): (i64, i64) = match format.as_str() {
        "int32" => (i32::MIN.into(), i32::MAX.into()),
        "uint32" => (0, u32::MAX.into()),
        _ if keywords.get("type").is_some_and(|only| only == "integer" || only == "number") => {
            return;
        }
        _ => return describe(keywords, &format!("Format: {format}.")),
    };
    keywords.entry("minimum").or_insert(minimum.into());
    keywords.entry("maximum").or_insert(maximum.into());
}

/// Clients refuse `prefixItems`, `uniqueItems`, and a list without `items`.
fn tidy_list(keywords: &mut Keywords) {
    if keywords.remove("uniqueItems").is_some_and(|is_set| is_set == true) {
        describe(keywords, "Give each item once.");
    }
    let places = take_list(keywords, "prefixItems");
    let mut kinds = Vec::new();
    for place in places.iter().chain(keywords.get("items")) {
        kinds.extend((!kinds.contains(place) && *place != false).then(|| place.clone()));
    }
    let items = match &kinds[..] {
        [] if keywords.get("type").is_none_or(|only| only != "array") => return,
        [] => json!({}),
        [only] => only.clone(),
        _ => {
            let types: Vec<_> = places.iter().map(kind_in_words).collect();
            describe(keywords, &format!("In this order: {}.", types.join(", ")));
            json!({ "anyOf": kinds })
        }
    };
    keywords.insert("items".into(), items);
}

/// The doc comment of a tuple's place, or else its type.
fn kind_in_words(schema: &Value) -> String {
    let doc = doc_of(&keywords_of(schema.clone()));
    if !doc.is_empty() {
        return doc.trim_end_matches('.').to_owned();
    }
    let types =
        schema["type"].as_array().map_or(std::slice::from_ref(&schema["type"]), Vec::as_slice);
    types.iter().map(|only| only.as_str().unwrap_or("value")).collect::<Vec<_>>().join(" or ")
}

fn tidy_map(keywords: &mut Keywords) {
    // The fields of all flattened parts stand in one list by now.
    if let Some(others) = keywords.remove("unevaluatedProperties") {
        keywords.entry("additionalProperties").or_insert(others);
    }
    // This is how schemars writes a map whose keys are integers.
    if let Some(Value::Object(patterns)) = keywords.get("patternProperties").cloned()
        && let [(pattern, values)] = patterns.iter().collect::<Vec<_>>()[..]
        && keywords.get("additionalProperties").is_some_and(|others| others == false)
    {
        keywords.remove("patternProperties");
        keywords.insert("additionalProperties".into(), values.clone());
        describe(keywords, &format!("Each key matches {pattern}"));
    }
}

/// That a field is not required says enough, unless null means something other than leaving it out.
fn tidy_optional_fields(keywords: &mut Keywords) {
    let required = keywords.get("required").and_then(Value::as_array).cloned().unwrap_or_default();
    let fields = keywords.get_mut("properties").and_then(Value::as_object_mut);
    for (name, field) in fields.into_iter().flatten() {
        if let Value::Object(field) = field
            && !required.iter().any(|required| required == name)
            && field.get("default").is_none_or(Value::is_null)
        {
            field.remove("default");
            settle_choices(field, true);
        }
    }
}

fn describe_the_rest(keywords: &mut Keywords) {
    let is_portable = |(keyword, _): &(String, Value)| PORTABLE.contains(&&**keyword);
    let (kept, others): (Keywords, Keywords) =
        std::mem::take(keywords).into_iter().partition(is_portable);
    *keywords = kept;
    for (keyword, value) in others {
        if let Some(bound) = keyword.strip_prefix("exclusive") {
            keywords.entry(bound.to_lowercase()).or_insert(value.clone());
        }
        match value.get("const") {
            Some(refused) if keyword == "not" => describe(keywords, &format!("Not {refused}.")),
            _ => describe(keywords, &format!("{keyword}: {value}")),
        }
    }
}
