//! Shows an `f32` as it was written. A `Value` widens `0.7_f32` to 0.699999988079071.

use serde_json::Value;

use super::keywords::Keywords;

const WITH_DATA: [&str; 6] =
    ["default", "examples", "exclusiveMaximum", "exclusiveMinimum", "maximum", "minimum"];

pub(super) fn shorten_floats(keywords: &mut Keywords) {
    for keyword in WITH_DATA {
        let Some(mut data) = keywords.get(keyword).cloned() else { continue };
        let schema = Value::from(keywords.clone());
        match (keyword, &mut data) {
            ("examples", Value::Array(examples)) => {
                examples.iter_mut().for_each(|each| shorten(each, &schema))
            }
            _ => shorten(&mut data, &schema),
        }
        keywords.insert(keyword.into(), data);
    }
}

/// `schema` tells which numbers in `value` were an `f32`.
fn shorten(value: &mut Value, schema: &Value) {
    for choices in
        ["allOf", "anyOf", "oneOf"].iter().filter_map(|keyword| schema[keyword].as_array())
    {
        choices.iter().for_each(|choice| shorten(value, choice));
    }
    match value {
        Value::Number(number) if number.is_f64() && schema["format"] == "float" => {
            let wide = number.as_f64().filter(|&wide| f64::from(wide as f32) == wide);
            if let Some(Ok(short)) = wide.map(|wide| (wide as f32).to_string().parse::<f64>()) {
                *value = short.into();
            }
        }
        Value::Array(items) => items.iter_mut().enumerate().for_each(|(index, item)| {
            shorten(item, schema["prefixItems"].get(index).unwrap_or(&schema["items"]));
        }),
        Value::Object(fields) => fields.iter_mut().for_each(|(name, field)| {
            let any = schema["patternProperties"].as_object().and_then(|all| all.values().next());
            shorten(
                field,
                schema["properties"].get(name).or(any).unwrap_or(&schema["additionalProperties"]),
            );
        }),
        _ => {}
    }
}
