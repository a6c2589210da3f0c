//! The rules that keep a schema within what models' clients read, at every depth.

#![expect(dead_code, reason = "the types are only described")]

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroI8;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};
use sub_lib::sub;

/// The schema of one required parameter.
macro_rules! schema_of {
    ($type:ty) => {
        sub!(
            #[schema]
            |#[arg(as = "x")] _: $type| ()
        )
        .input_schema()
        .unwrap()["properties"]["x"]
            .take()
    };
}

#[derive(Deserialize, JsonSchema)]
enum Order {
    /// Oldest first.
    Old,
    /// Newest first.
    New,
}

#[derive(Deserialize, JsonSchema)]
struct Query {
    order: Option<Order>,
    #[serde(default = "some_heat")]
    heat: Option<f32>,
}

fn some_heat() -> Option<f32> {
    Some(0.7)
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "kind")]
enum Shape {
    /// Round.
    Circle {
        radius: f64,
    },
    Label {
        text: Option<String>,
    },
}

#[derive(Deserialize, JsonSchema)]
struct Folder {
    files: Vec<File>,
}

#[derive(Deserialize, JsonSchema)]
struct File {
    parent: Option<Box<Folder>>,
    query: Query,
}

#[test]
fn null_is_listed_only_where_it_says_something() {
    let order = json!({"type": "string", "enum": ["Old", "New"], "description": "- Old: Oldest first.\n- New: Newest first."});
    let number_or_null = json!([{"type": "number"}, {"type": "null"}]);
    assert_eq!(
        schema_of!(Vec<Query>)["items"]["properties"],
        json!({"order": order, "heat": {"anyOf": number_or_null, "default": 0.7}})
    );
    assert_eq!(schema_of!(Vec<Option<f64>>)["items"], json!({"anyOf": number_or_null}));
}

#[test]
fn what_a_client_cannot_read_is_said_in_the_description() {
    assert_eq!(schema_of!(BTreeSet<bool>)["description"], "Give each item once.");
    let pair = schema_of!((bool, String));
    assert_eq!(pair["description"], "In this order: boolean, string.");
    assert_eq!(pair["items"], json!({"anyOf": [{"type": "boolean"}, {"type": "string"}]}));
    assert_eq!((&pair["minItems"], &pair["maxItems"]), (&json!(2), &json!(2)));
    assert_eq!(schema_of!(BTreeMap<u8, bool>)["description"], r"Each key matches ^\d+$");
    assert_eq!(schema_of!(NonZeroI8)["description"], "Not 0.");
    assert_eq!(schema_of!(u32), json!({"type": "integer", "minimum": 0, "maximum": u32::MAX}));
    assert_eq!(schema_of!(Vec<Value>)["items"], json!({}));
}

#[test]
fn no_keyword_that_a_client_refuses_is_left_at_any_depth() {
    let tool = sub!(
        #[schema]
        |_a: Vec<Option<Shape>>, _b: Folder, _c: BTreeMap<String, (u8, BTreeSet<i64>)>| ()
    );
    let schema = tool.input_schema().unwrap();
    jsonschema::draft202012::new(&schema).unwrap();
    let text = schema.to_string();
    for refused in
        [r#""type":["#, "oneOf", "const", "prefixItems", "uniqueItems", ":true", "format"]
    {
        assert!(!text.contains(refused), "{refused} in {text}");
    }
    let referred: Vec<_> = schema["$defs"].as_object().unwrap().keys().collect();
    assert_eq!(referred, ["File", "Folder"]);
}

#[test]
fn the_fields_of_a_flattened_type_stand_at_the_top() {
    let names = |schema: &Value| {
        BTreeSet::from_iter(schema["properties"].as_object().unwrap().keys().cloned())
    };

    let of_struct = sub!(
        #[schema]
        |_id: u8, #[arg(flatten)] _query: Query| ()
    )
    .input_schema()
    .unwrap();
    assert!(names(&of_struct).iter().eq(["_id", "heat", "order"]));
    assert_eq!(of_struct["additionalProperties"], false);

    let of_enum = sub!(
        #[schema]
        |#[arg(flatten)] _shape: Shape| ()
    )
    .input_schema()
    .unwrap();
    assert!(names(&of_enum).iter().eq(["kind", "radius", "text"]));
    assert_eq!(
        of_enum["properties"]["kind"],
        json!({"type": "string", "enum": ["Circle", "Label"]})
    );
    assert_eq!(of_enum["required"], json!(["kind"]));
    assert!(of_enum["description"].as_str().unwrap().contains("- kind = Circle, radius: Round."));

    let of_map = sub!(
        #[schema]
        |#[arg(flatten)] _flags: BTreeMap<String, bool>| ()
    )
    .input_schema()
    .unwrap();
    assert_eq!(of_map["additionalProperties"], json!({"type": "boolean"}));

    let of_rest = sub!(
        #[schema]
        |#[arg(rest)] _words: &[&str]| ()
    )
    .input_schema()
    .unwrap();
    assert_eq!(
        (&of_rest["properties"]["_words"]["type"], &of_rest["required"]),
        (&json!("array"), &json!([]))
    );
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "type")]
enum Block {
    Query(Query),
    Group(Group),
}

#[derive(Deserialize, JsonSchema)]
struct Group {
    children: Vec<Block>,
}

#[test]
fn a_tag_never_stands_beside_a_reference() {
    let group = &schema_of!(Block)["anyOf"][1];
    assert_eq!((group.get("$ref"), &group["required"]), (None, &json!(["type", "children"])));
    assert_eq!(group["properties"]["children"]["items"], json!({"$ref": "#/$defs/Block"}));
}

#[derive(Deserialize, JsonSchema)]
struct Level<T> {
    #[serde(flatten)]
    shape: Shape,
    #[serde(flatten)]
    limit: Limit,
    below: Vec<T>,
}

#[derive(Deserialize, serde::Serialize, JsonSchema)]
#[serde(tag = "unit", deny_unknown_fields)]
enum Limit {
    Bytes { most: Option<u64> },
    Share { most: Option<f32> },
}

#[test]
fn flattened_enums_do_not_multiply_the_schema() {
    type Twice<T> = Level<Level<T>>;
    type Deep = Twice<Twice<Twice<Twice<u8>>>>;
    let plain = schemars::schema_for!(Deep).to_value().to_string().len();
    let ours = schema_of!(Deep).to_string().len();
    assert!(ours < 8 * plain, "{ours} bytes, beside {plain}");
    assert_eq!(schema_of!(Level<u8>)["anyOf"].as_array().unwrap().len(), 4);
}

#[test]
fn variants_that_share_a_field_keep_its_meaning() {
    let with_default = sub!(
        #[schema]
        |#[arg(default = Limit::Bytes { most: Some(1 << 30) })] _limit: Limit| ()
    );
    assert_eq!(
        with_default.input_schema().unwrap()["properties"]["_limit"]["default"]["most"],
        json!(1 << 30)
    );

    let flattened = sub!(
        #[schema]
        |#[arg(flatten)] _limit: Limit| ()
    )
    .input_schema()
    .unwrap();
    assert_eq!(
        flattened["properties"]["most"],
        json!({"anyOf": [{"type": "integer", "minimum": 0}, {"type": "number"}]})
    );
    assert_eq!(flattened["additionalProperties"], false);
}
