//! JSON. All of this holds with and without serde_json's optional features.

use std::collections::BTreeMap;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use sub_lib::StageSpec;

use crate::compare::*;
use crate::model::*;

pub struct Json;

fn has_arbitrary_precision() -> bool {
    serde_json::from_str::<Value>("1e999").is_ok()
}

impl FileFormat for Json {
    fn document(argument: &str) -> String {
        format!(r#"{{"sub":"take","args":[{argument}]}}"#)
    }

    fn read<T: DeserializeOwned>(document: &str) -> Result<T, String> {
        serde_json::from_str(document).map_err(|error| error.to_string())
    }

    fn write<T: Serialize>(value: &T) -> Result<String, String> {
        serde_json::to_string(value).map_err(|error| error.to_string())
    }

    fn may_differ(found: &Difference<'_>) -> bool {
        if !has_arbitrary_precision() {
            return found.is_refusal("`arbitrary_precision`");
        }
        // The feature keeps serde_json's own reader from giving a float to a buffered type.
        let buffered = ["Untagged", "Internal", "Adjacent", "Flattened"];
        found.spec.is_ok() && buffered.iter().any(|name| found.parameter.ends_with(name))
    }
}

/// By way of a `serde_json::Value`.
struct JsonValue;

impl FileFormat for JsonValue {
    fn document(argument: &str) -> String {
        Json::document(argument)
    }

    fn read<T: DeserializeOwned>(document: &str) -> Result<T, String> {
        serde_json::from_value(Json::read(document)?).map_err(|error| error.to_string())
    }

    fn write<T: Serialize>(value: &T) -> Result<String, String> {
        Json::write(&serde_json::to_value(value).map_err(|error| error.to_string())?)
    }
}

#[test]
fn fixed_texts_are_read_as_serde_json_reads_them() {
    compare_texts::<Json>(
        r#"
        null | true | 0 | 255 | 256 | -128 | -129 | 1.5 | 1.10 | 2.0 | -0.0 | 1e3 | 1E-3 | 1e300
        18446744073709551615 | -9223372036854775808 | 100000000000000000000 | -100000000000000000000
        "" | "é" | "A" | "New" | "1" | "a\nb" | [] | [1] | [1, 2] | [1, 2, 3] | [1, "a"] | [1.5, null]
        {} | {"a": 1} | {"a": 1, "b": 1.50} | {"a": 1, "a": 2} | {"a": null} | {"x": 0.5} | {"A": 1}
        {"1": 1} | {"-1": 1} | {"01": 1} | {"+1": 1} | {" 1": 1} | {"1.5": 1} | {"1e2": 1} | {"1.": 1}
        {"300": 1} | {"100000000000000000000": 1} | {"inf": 1} | {"1e999": 1} | {"true": 1} | {"True": 1}
        {"A": null} | {"A": {}} | {"New": 1.5} | {"Tuple": [1, 2]} | {"Tuple": {"0": 1, "1": 2}}
        {"Struct": {"a": 1}} | {"Struct": [1]} | {"A": null, "New": 1} | {"0": null}
        {"kind": "A"} | {"kind": "Point", "x": 1.5} | {"x": 1.5, "kind": "Point"} | {"kind": 0}
        "#,
    );
}

#[test]
fn random_data_is_read_as_serde_json_reads_it() {
    compare_random_data::<Json>();
}

#[test]
fn random_values_come_back() {
    compare_random_values::<Json>();
    compare_random_values::<JsonValue>();
}

#[test]
fn an_integer_beyond_64_bits_is_exact_or_refused() {
    for text in ["18446744073709551616", "-9223372036854775809"] {
        for read in [argument!(Json, i128, text), argument!(JsonValue, i128, text)] {
            if has_arbitrary_precision() {
                assert_eq!(read.unwrap().to_string(), text);
            } else {
                assert_refused(read, "`arbitrary_precision`");
            }
        }
    }
    let text = "100000000000000000000";
    assert_eq!(argument!(Json, Untagged, text), Ok(Untagged::Float(1e20)));
    assert_eq!(argument!(JsonValue, Untagged, text), Ok(Untagged::Float(1e20)));
}

#[test]
fn a_float_is_written_as_a_float_and_equals_that_of_another_format() {
    assert_eq!(Json::write(&Json::stage("1.5")).unwrap(), Json::document("1.5"));
    let written = toml::to_string(&Json::stage("1.50")).unwrap();
    assert_eq!(written, "sub = \"take\"\nargs = [1.5]\n");
    assert_eq!(toml::from_str(&written), Ok(Json::stage("1.50")));
    assert_eq!(Json::stage("1.50"), Json::stage("15e-1"));
    assert_ne!(Json::stage("1.0"), Json::stage("1"));
    assert_eq!(argument!(Json, toml::Value, "1.50"), Ok(toml::Value::Float(1.5)));
}

#[test]
fn a_float_is_no_level_of_nesting() {
    let nested = |inner: &str| {
        let depth = StageSpec::MAX_NESTING;
        Json::read::<StageSpec>(&Json::document(&("[".repeat(depth) + inner + &"]".repeat(depth))))
    };
    assert!(nested("1.5").is_ok());
    for inner in ["{}", r#"{"a": 1}"#, &r#"{"a":"#.repeat(1000)] {
        assert_refused(nested(inner), "nests more than 32 deep");
    }
}

#[test]
fn a_stage_in_a_flattened_struct_is_read_alike() {
    #[derive(Deserialize)]
    struct File {
        #[serde(flatten)]
        stages: BTreeMap<String, StageSpec>,
    }
    let stage = Json::document(r#"["ab", 1.5]"#);
    let file: File = Json::read(&format!(r#"{{"first": {stage}}}"#)).unwrap();
    assert_eq!(received!((Bytes, f64), &file.stages["first"]), Ok((Bytes(b"ab".into()), 1.5)));
}

#[test]
fn an_object_with_the_key_of_a_number_stays_an_object() {
    let read =
        argument!(Json, BTreeMap<String, String>, r#"{"$serde_json::private::Number": "1"}"#);
    assert_eq!(read.unwrap().into_values().collect::<Vec<_>>(), ["1"]);
}

#[test]
fn a_type_may_read_a_borrowed_string_on_its_way() {
    #[derive(Clone, Debug, PartialEq)]
    struct Length(usize);
    impl<'de> serde::Deserialize<'de> for Length {
        fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
            <&str>::deserialize(from).map(|text| Self(text.len()))
        }
    }
    #[derive(Clone, Debug, PartialEq, serde::Deserialize)]
    #[serde(tag = "kind")]
    enum Tagged {
        Word { length: Length },
    }

    assert_eq!(argument!(Json, Vec<Length>, r#"["ab", "\n"]"#), Ok(vec![Length(2), Length(1)]));
    let word = argument!(Json, Tagged, r#"{"kind": "Word", "length": "abc"}"#);
    assert_eq!(word, Ok(Tagged::Word { length: Length(3) }));
    assert_refused(argument!(Json, Length, "1"), "expected a string");
    // Loading an argument again takes no further room, but the room has an end.
    let large = |letter: &str| format!("{:?}", letter.repeat(6 << 20));
    for letter in ["a", "b", "a", "b"] {
        assert_eq!(argument!(Json, Length, &large(letter)), Ok(Length(6 << 20)));
    }
    assert_refused(argument!(Json, Length, &large("c")), "16 MiB");
}
