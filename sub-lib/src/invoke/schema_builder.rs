//! Puts the schemas of the parameters together, in the form that strict clients accept.
//!
//! Such clients want `type` and `properties` at the top, refuse `$schema`, may not follow a `$ref`,
//! and know no list of types such as `["string", "null"]`.

use schemars::generate::SchemaSettings;
use schemars::transform::{RecursiveTransform, Transform};
use schemars::{Schema, SchemaGenerator, json_schema};
use serde_json::{Map, Value, json};

pub(super) struct SchemaBuilder {
    generator: SchemaGenerator,
    properties: Map<String, Value>,
    required: Vec<&'static str>,
}

impl SchemaBuilder {
    pub(super) fn new() -> Self {
        // Only a recursive type still becomes a `$ref`.
        let settings = SchemaSettings::draft2020_12().with(|all| all.inline_subschemas = true);
        Self { generator: settings.into_generator(), properties: Map::new(), required: Vec::new() }
    }

    pub(super) fn add(
        &mut self,
        of_type: fn(&mut SchemaGenerator) -> Schema,
        name: &'static str,
        doc: &str,
        is_required: bool,
        default: Option<Value>,
    ) {
        let mut schema = of_type(&mut self.generator);
        let keywords = schema.ensure_object();
        if is_required {
            self.required.push(name);
        } else {
            remove_null(keywords);
        }
        if !doc.is_empty() {
            keywords.insert("description".into(), doc.into());
        }
        if let Some(default) = default.filter(|default| !default.is_null()) {
            keywords.insert("default".into(), default);
        }
        self.properties.insert(name.into(), schema.to_value());
    }

    pub(super) fn finish(mut self) -> Value {
        let mut schema = json_schema!({
            "type": "object",
            "properties": self.properties,
            "required": self.required,
            "additionalProperties": false,
        });
        let definitions = self.generator.take_definitions(true);
        if !definitions.is_empty() {
            schema.insert("$defs".into(), definitions.into());
        }
        RecursiveTransform(bound_32_bits).transform(&mut schema);
        schema.to_value()
    }
}

/// That a parameter is not required says enough. These are the ways in which schemars writes an `Option`.
fn remove_null(keywords: &mut Map<String, Value>) {
    for (keyword, null) in
        [("type", json!("null")), ("enum", Value::Null), ("anyOf", json!({"type": "null"}))]
    {
        if let Some(Value::Array(choices)) = keywords.get_mut(keyword)
            && choices.len() > 1
        {
            choices.retain(|choice| *choice != null);
        }
    }
    if let Some(only) = take_only_choice(keywords, "type") {
        keywords.insert("type".into(), only);
    }
    if let Some(Value::Object(only)) = take_only_choice(keywords, "anyOf") {
        keywords.extend(only);
    }
}

fn take_only_choice(keywords: &mut Map<String, Value>, keyword: &str) -> Option<Value> {
    keywords.get(keyword)?.as_array().filter(|choices| choices.len() == 1)?;
    keywords.remove(keyword)?.as_array_mut()?.pop()
}

/// schemars states the range of smaller integers only. That of larger ones is beyond what many
/// clients' numbers can hold.
fn bound_32_bits(schema: &mut Schema) {
    let (minimum, maximum): (i64, i64) = match schema.get("format").and_then(Value::as_str) {
        Some("int32") => (i32::MIN.into(), i32::MAX.into()),
        Some("uint32") => (0, u32::MAX.into()),
        _ => return,
    };
    let keywords = schema.ensure_object();
    keywords.entry("minimum").or_insert(minimum.into());
    keywords.entry("maximum").or_insert(maximum.into());
}
