//! The fields of a flattened type, as they stand at the top of a schema.
//!
//! Clients want one object there, and refuse an `anyOf`. So an enum's variants share one list of fields,
//! and the description says which go together.

use serde_json::{Value, json};

use super::keywords::{Keywords, describe, take_list};
use super::variants::{doc_of, plain_names, take_choices};

pub(super) fn lift_fields(mut of_type: Keywords) -> Keywords {
    let variants = variants_of(&mut of_type);
    of_type.retain(|keyword, _| !["type", "title", "description", "default"].contains(&&**keyword));
    if variants.is_empty() {
        return of_type;
    }
    describe(&mut of_type, "Give the fields of exactly one of these:");
    let (mut fields, mut in_all) = (Keywords::new(), None::<Vec<Value>>);
    for mut variant in variants {
        let required = take_list(&mut variant, "required");
        let own = variant.get("properties").and_then(Value::as_object).cloned().unwrap_or_default();
        describe(&mut of_type, &summary(&own, &required, &doc_of(&variant)));
        in_all.get_or_insert_with(|| required.clone()).retain(|name| required.contains(name));
        own.into_iter().for_each(|(name, field)| add_field(&mut fields, name, field));
    }
    of_type.insert("properties".into(), fields.into());
    of_type.insert("required".into(), in_all.unwrap_or_default().into());
    of_type
}

/// Each variant as an object. One without data is its name as a key, with null.
fn variants_of(of_type: &mut Keywords) -> Vec<Keywords> {
    let mut choices = take_choices(of_type);
    if choices.is_empty() && plain_names(of_type).is_some() {
        choices.push(std::mem::take(of_type));
    }
    let as_objects = |mut choice: Keywords| match plain_names(&choice) {
        Some(names) => {
            let object = |name: &str| json!({"properties": {name: {"type": "null"}}, "required": [name], "description": doc_of(&choice)});
            names.into_iter().filter_map(|name| object(name).as_object().cloned()).collect()
        }
        None => {
            Some(variants_of(&mut choice)).filter(|inner| !inner.is_empty()).unwrap_or(vec![choice])
        }
    };
    choices.into_iter().flat_map(as_objects).collect()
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
