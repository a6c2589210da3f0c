//! What a schema says, and where it must differ from `invoke`.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};
use sub_lib::{install, package};

use super::call;

package!(Described);

#[derive(Deserialize, JsonSchema, Default)]
#[serde(rename_all = "lowercase")]
enum Order {
    #[default]
    Newest,
    Oldest,
}

#[derive(Deserialize, JsonSchema)]
struct Tree {
    children: Vec<Tree>,
}

#[install(into = Described, schema)]
fn search(
    #[arg(context)] _store: &String,
    /// The word
    /// to look for.
    word: &str,
    #[arg(default = 10)] limit: u8,
    #[arg(as = "tagName")] tag: Option<&str>,
    #[arg(default)] order: Order,
    other: Option<Order>,
) -> bool {
    word.is_empty()
        && limit == 0
        && tag.is_none()
        && matches!(order, Order::Oldest)
        && other.is_none()
}

#[install(into = Described, schema)]
fn count(tree: &Tree) -> usize {
    1 + tree.children.iter().map(count).sum::<usize>()
}

#[install(into = Described, schema)]
#[install(into = Described, as = undescribed, invoke)]
#[install(into = Described, as = closed)]
fn nothing() {}

#[install(into = Described, schema)]
fn edges(
    text: Option<&str>,
    small: Option<u8>,
    large: Option<i64>,
    bytes: Option<&[u8]>,
    tree: Option<Tree>,
    float: Option<f32>,
    path: Option<std::net::Ipv4Addr>,
) -> bool {
    text.is_some()
        || small.is_some()
        || large.is_some()
        || bytes.is_some()
        || tree.is_some()
        || float.is_some()
        || path.is_some()
}

fn schema(name: &str) -> Option<Value> {
    Described.has(name).unwrap().input_schema()
}

#[test]
fn a_schema_has_the_form_that_strict_clients_accept() {
    let order = json!({"type": "string", "enum": ["newest", "oldest"]});
    let expected = json!({
        "type": "object",
        "properties": {
            "word": {"type": "string", "description": "The word\nto look for."},
            "limit": {"type": "integer", "minimum": 0, "maximum": 255, "default": 10},
            "tagName": {"type": "string"},
            "order": order,
            "other": order,
        },
        "required": ["word"],
        "additionalProperties": false,
    });
    assert_eq!(schema("search"), Some(expected));
    assert_eq!(schema("nothing").unwrap()["properties"], json!({}));
    assert_eq!([schema("undescribed"), schema("closed")], [None, None]);
}

#[test]
fn every_schema_is_valid() {
    for schema in Described.entries().iter().filter_map(|(_, sub)| sub.input_schema()) {
        jsonschema::draft202012::meta::validate(&schema).unwrap();
        jsonschema::draft202012::new(&schema).unwrap();
    }
}

#[test]
fn a_recursive_type_is_a_reference() {
    let validator = jsonschema::draft202012::new(&schema("count").unwrap()).unwrap();
    assert!(validator.is_valid(&json!({"tree": {"children": [{"children": []}]}})));
    assert!(!validator.is_valid(&json!({"tree": {"children": [{"children": [1]}]}})));
}

/// The manual lists these.
#[test]
fn the_schema_and_invoke_differ_in_known_places() {
    let validator = jsonschema::draft202012::new(&schema("edges").unwrap()).unwrap();
    let verdicts = |given: &str| {
        (
            validator.is_valid(&serde_json::from_str(given).unwrap()),
            call(&Described, "edges", given).is_ok(),
        )
    };
    for only_invoke in
        ["null", r#"["a"]"#, r#"{"text": null}"#, r#"{"bytes": "a"}"#, r#"{"tree": [[]]}"#]
    {
        assert_eq!(verdicts(only_invoke), (false, true), "{only_invoke}");
    }
    for only_schema in [
        r#"{"small": 2.0}"#,
        r#"{"large": 9223372036854775808}"#,
        r#"{"float": 1e300}"#,
        r#"{"path": "a"}"#,
        r#"{"small": 1, "small": 1}"#,
    ] {
        assert_eq!(verdicts(only_schema), (true, false), "{only_schema}");
    }
}
