//! Spec arguments in JSON when some crate has turned on serde_json's optional features.
//!
//! Cargo gives a feature to every crate of one build, so these tests need a build of their own.

#[path = "../../tests/spec_arguments/compare.rs"]
mod compare;
#[path = "../../tests/spec_arguments/json.rs"]
mod json;
#[path = "../../tests/spec_arguments/model.rs"]
mod model;

use serde_json::value::RawValue;
use serde_json::{Number, Value};
use sub_lib::StageSpec;

use compare::{FileFormat, argument, assert_refused};
use json::Json;
use model::{Internal, Untagged};

const LONG: &str = "0.12345678901234567890123";
const WIDE: &str = "340282366920938463463374607431768211455";

#[test]
fn every_digit_is_kept_and_written_back() {
    for text in ["1.10", "-0", "1e+999", LONG, WIDE, &WIDE.repeat(2)] {
        assert_eq!(argument!(Json, Number, text).unwrap().to_string(), text);
        assert_eq!(argument!(Json, Value, &format!("[{text}]")).unwrap()[0].to_string(), text);
        assert_eq!(Json::write(&Json::stage(text)).unwrap(), Json::document(text));
    }
    assert_eq!(argument!(Json, u128, WIDE), Ok(u128::MAX));
    assert_refused(argument!(Json, i128, WIDE), "expected i128");
    assert_refused(argument!(Json, u128, &WIDE.repeat(2)), "a huge integer");
    assert_refused(argument!(Json, f64, "1e999"), "expected f64");
}

#[test]
fn a_buffered_type_gets_a_float_or_the_digits_as_it_needs() {
    #[derive(Clone, serde::Deserialize)]
    #[serde(tag = "kind")]
    enum Payment {
        Exact { amount: Number },
    }
    let text = format!(r#"{{"kind": "Exact", "amount": {LONG}}}"#);
    let Payment::Exact { amount } = argument!(Json, Payment, &text).unwrap();
    assert_eq!(amount.to_string(), LONG);

    let x = LONG.parse().unwrap();
    assert_eq!(argument!(Json, Untagged, LONG), Ok(Untagged::Float(x)));
    let text = format!(r#"{{"kind": "Point", "x": {LONG}}}"#);
    assert_eq!(argument!(Json, Internal, &text), Ok(Internal::Point { x }));
}

#[test]
fn another_format_gets_the_number_or_an_error() {
    let through_toml = |text| {
        let written = toml::to_string(&Json::stage(text)).map_err(|error| error.to_string())?;
        Ok::<StageSpec, String>(toml::from_str(&written).unwrap())
    };
    assert_eq!(through_toml(WIDE), Ok(Json::stage(WIDE)));
    assert_eq!(through_toml(LONG), Ok(Json::stage("0.12345678901234568")));
    assert_refused(through_toml("1e999"), "too large");
    assert_refused(through_toml(&WIDE.repeat(2)), "too large");
}

#[test]
fn the_order_of_keys_is_kept() {
    let text = r#"{"z":1,"a":2}"#;
    assert_eq!(argument!(Json, Value, text).unwrap().to_string(), text);
}

#[test]
fn a_raw_value_is_refused_with_the_reason() {
    assert_refused(argument!(Json, Box<RawValue>, "[1]"), "the source text is not kept");
}

#[test]
fn a_spec_inside_an_argument_keeps_its_digits() {
    let inner = argument!(Json, StageSpec, &Json::document(WIDE)).unwrap();
    assert_eq!(compare::received!(u128, &inner), Ok(u128::MAX));
}
