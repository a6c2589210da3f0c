//! YAML, as serde_yaml and one of its forks read it.

use std::collections::BTreeMap;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::compare::*;
use crate::json::Json;
use crate::model::*;
use crate::toml::Toml;

macro_rules! yaml {
    ($format:ident, $library:ident) => {
        struct $format;

        impl FileFormat for $format {
            fn document(argument: &str) -> String {
                format!("sub: take\nargs:\n- {argument}\n")
            }

            fn read<T: DeserializeOwned>(document: &str) -> Result<T, String> {
                $library::from_str(document).map_err(|error| error.to_string())
            }

            fn write<T: Serialize>(value: &T) -> Result<String, String> {
                $library::to_string(value).map_err(|error| error.to_string())
            }

            fn may_differ(found: &Difference<'_>) -> bool {
                match &found.own {
                    Ok(_) => found.is_refusal("put it in quotes"),
                    // A spec also takes the spellings of JSON, and `null` for a blank.
                    Err(own) => {
                        own.contains("expected a YAML tag")
                            || own.contains("invalid type: unit value")
                            || own.contains("invalid type: sequence, expected struct")
                            || own.contains("invalid type: string")
                                && found.parameter.contains("BTreeMap")
                    }
                }
            }
        }
    };
}

yaml!(Yaml, serde_yaml);
yaml!(Fork, yaml_serde);

const TEXTS: &str = r#"
    null | ~ | # blank | true | True | no | 0 | +1 | 256 | -128 | 1.10 | 1e3 | 1e300 | .inf | -.inf | .nan
    18446744073709551615 | 100000000000000000000 | -100000000000000000000 | 2001-12-14
    '' | é | A | New | '1' | "1.10" | !!str a | !!float 1.5 | [] | [1] | [1, 2] | [1, 2, 3] | [1, a]
    [&one 1, *one] | {} | {a: 1} | {a: 1, b: 1.5} | {a: } | {x: 0.5} | {0: 1} | {1: 1} | {-1: 1} | {1.5: 1}
    {'1': 1} | {true: 1} | {A: 1} | {~: 1} | {a: 1, 7: 2} | {0: null} | {1: 1.5} | {New: 1.5}
    !A | !A null | !A 1 | !New 1.5 | !New '1' | !Tuple [1, 2] | !Struct {a: 1} | !Struct {0: 1}
    !Other 1 | !Other a | !Other {a: 1} | !Other [1, 2] | [!New 1, !A ] | {!A : 1}
    {kind: A} | {kind: Point, x: 1.5} | {kind: 0} | {kind: 1, x: 1.5}
"#;

#[test]
fn fixed_texts_are_read_as_yaml_reads_them() {
    compare_texts::<Yaml>(TEXTS);
    compare_texts::<Fork>(TEXTS);
}

#[test]
fn random_data_is_read_as_yaml_reads_it() {
    compare_random_data::<Yaml>();
}

#[test]
fn random_values_come_back() {
    compare_random_values::<Yaml>();
    compare_random_values::<Fork>();
}

#[test]
fn tags_are_written_back() {
    for text in ["!New 1.5", "!Tuple\n  - 1\n  - 2", "!Struct\n  a: 1", "!Outer\n  a: !Inner b"] {
        assert_eq!(Yaml::write(&Yaml::stage(text)).unwrap(), Yaml::document(text));
        assert_eq!(Fork::write(&Fork::stage(text)).unwrap(), Fork::document(text));
        let document = Yaml::document(text);
        compare::<Yaml, _>(&document, |stage| received!(serde_yaml::Value, stage));
    }
    assert_eq!(Json::write(&Yaml::stage("!New 1.5")).unwrap(), Json::document(r#"{"New":1.5}"#));
    assert_refused(Toml::write(&Yaml::stage("!A")), "write the variant as a string");
}

#[test]
fn a_scalar_whose_text_is_lost_needs_quotes() {
    for text in ["1.10", "0x10", "True", "~", "# blank", "!Tag 1"] {
        assert_refused(argument!(Yaml, String, text), "put it in quotes");
    }
    assert_refused(argument!(Yaml, BTreeMap<String, u8>, "{1.10: 1}"), "put it in quotes");
    assert_eq!(argument!(Yaml, String, "'1.10'").unwrap(), "1.10");
}

#[test]
fn an_integer_is_no_index() {
    #[derive(Clone, Debug, PartialEq, Deserialize)]
    struct Pages {
        #[serde(rename = "404")]
        missing: Option<u8>,
    }
    assert_eq!(argument!(Yaml, Fields, "{0: 1}"), Ok(Fields { a: None, b: None }));
    assert_refused(argument!(Yaml, Shape, "{1: 1.5}"), "put it in quotes");
    assert_refused(argument!(Yaml, Pages, "{404: 1}"), "put it in quotes");
    assert_eq!(argument!(Yaml, Pages, "{'404': 1}"), Ok(Pages { missing: Some(1) }));
}

#[test]
fn keys_within_keys_meet_the_limit_on_nesting() {
    let text = "{? ".repeat(100) + &"}".repeat(100);
    assert_refused(Yaml::read::<sub_lib::StageSpec>(&Yaml::document(&text)), "nests more than");
}

#[test]
fn the_stages_of_a_file_share_one_budget() {
    let file = |stages: usize| {
        let first = format!("- &a {{sub: take, args: [{}]}}\n", "x".repeat(1 << 20));
        serde_yaml::from_str::<Vec<sub_lib::StageSpec>>(&(first + &"- *a\n".repeat(stages - 1)))
    };
    assert_refused(file(3000).map_err(|error| error.to_string()), "more than 32 MiB");
    // A file gives its share back when it is dropped, and when it is used.
    drop(file(30).unwrap());
    let used = file(30).unwrap();
    assert!(sub_lib::Chain::<u8>::from_spec(&sub_lib::Lib::new(), &used).is_err());
    assert_eq!(file(30).unwrap(), used);
}
