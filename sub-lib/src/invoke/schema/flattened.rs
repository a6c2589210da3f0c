//! The fields of a flattened type, as they stand at the top of a schema.
//!
//! Clients want one object there, and refuse an `anyOf`. So an enum's variants share one list of fields,
//! and the description says which go together.

use serde_json::{Value, json};

use super::keywords::{Keywords, describe, keywords_of, merge, take_list};
use super::variants::{doc_of, plain_names, take_choices, take_lists};

/// How many bytes it may take to repeat a struct's fields for each variant of its flattened enums.
const MOST_REPEATED: usize = 8 << 10;

pub(super) fn lift_fields(mut of_type: Keywords) -> Keywords {
    if plain_names(&of_type).is_some() {
        of_type.remove("description");
        of_type = keywords_of(json!({"anyOf": [of_type]}));
    }
    of_type.retain(|keyword, _| !["type", "title", "description", "default"].contains(&&**keyword));
    share_fields(&mut of_type);
    of_type
}

/// Below the top, each variant is written out exactly, unless that would multiply the schema.
pub(super) fn share_fields_if_many(keywords: &mut Keywords) {
    let has_choices =
        ["allOf", "anyOf", "oneOf"].iter().any(|choices| keywords.contains_key(*choices));
    if has_choices && keywords.get("type").is_some_and(|only| only == "object") {
        let mut shared = keywords.clone();
        let lists = take_lists(&mut shared);
        let ways = lists.iter().map(Vec::len).fold(1, usize::saturating_mul);
        let repeated = if lists.len() > 1 { keywords.clone() } else { shared };
        if (ways - 1).saturating_mul(Value::from(repeated).to_string().len()) > MOST_REPEATED {
            share_fields(keywords);
        }
    }
}

fn share_fields(object: &mut Keywords) {
    for list in take_lists(object) {
        describe(object, "Give the fields of exactly one of these:");
        let (mut fields, mut in_all) = (Keywords::new(), None::<Vec<Value>>);
        let (mut others, mut is_closed) = (Keywords::new(), true);
        for mut variant in list.into_iter().map(keywords_of).flat_map(as_objects) {
            let required = take_list(&mut variant, "required");
            let mut own = variant.remove("properties").map(keywords_of).unwrap_or_default();
            in_all.get_or_insert_with(|| required.clone()).retain(|name| required.contains(name));
            own.clone().into_iter().for_each(|(name, field)| add_field(&mut fields, name, field));
            let rest = variant.remove("additionalProperties").unwrap_or_default();
            is_closed &= rest == false;
            if rest.is_object() {
                own.insert("other keys".into(), rest.clone());
                add_field(&mut others, "additionalProperties".into(), rest);
            }
            describe(object, &summary(&own, &required, &doc_of(&variant)));
        }
        others.extend(is_closed.then(|| ("additionalProperties".into(), false.into())));
        merge(
            object,
            keywords_of(json!({"properties": fields, "required": in_all.unwrap_or_default()})),
        );
        merge(object, others);
    }
}

/// The variants that one choice stands for. One without data is its name as a key, with null.
fn as_objects(mut choice: Keywords) -> Vec<Keywords> {
    if let Some(names) = plain_names(&choice) {
        let object = |name: &str| json!({"properties": {name: {"type": "null"}}, "required": [name], "description": doc_of(&choice)});
        return names.into_iter().map(object).map(keywords_of).collect();
    }
    share_fields_if_many(&mut choice);
    match take_choices(&mut choice) {
        inner if inner.is_empty() => vec![choice],
        inner => inner.into_iter().flat_map(as_objects).collect(),
    }
}

/// "- kind = Label, text, size (optional): A piece of text."
fn summary(fields: &Keywords, required: &[Value], doc: &str) -> String {
    let show =
        |(name, field): (&String, &Value)| match field.as_object().and_then(plain_names).as_deref()
        {
            _ if !required.iter().any(|required| required == name) => format!("{name} (optional)"),
            Some([tag]) => format!("{name} = {tag}"),
            _ => name.clone(),
        };
    let fields = fields.iter().map(show).collect::<Vec<_>>().join(", ");
    format!(
        "- {}{}{doc}",
        if fields.is_empty() { "none" } else { &fields },
        if doc.is_empty() { "" } else { ": " }
    )
}

/// A field that several variants have takes what any of them takes.
fn add_field(fields: &mut Keywords, name: String, field: Value) {
    let Some(earlier) = fields.get_mut(&name) else { return drop(fields.insert(name, field)) };
    let is_only_choices = earlier.as_object().is_some_and(|keywords| keywords.len() == 1);
    if *earlier == field {
        return;
    }
    match earlier.get_mut("anyOf") {
        Some(Value::Array(choices)) if is_only_choices => {
            choices.extend((!choices.contains(&field)).then_some(field));
        }
        _ => *earlier = json!({"anyOf": [earlier, field]}),
    }
}
