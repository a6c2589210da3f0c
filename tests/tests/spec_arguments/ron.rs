//! RON, whose reader drops the names of variants and structs unless it knows the type.

use std::collections::BTreeMap;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sub_lib::StageSpec;

use crate::compare::*;
use crate::json::Json;
use crate::model::*;

struct Ron;

impl FileFormat for Ron {
    fn document(argument: &str) -> String {
        format!(r#"(sub: "take", args: [{argument}])"#)
    }

    fn read<T: DeserializeOwned>(document: &str) -> Result<T, String> {
        ron::from_str(document).map_err(|error| error.to_string())
    }

    fn write<T: Serialize>(value: &T) -> Result<String, String> {
        ron::to_string(value).map_err(|error| error.to_string())
    }
}

const NAME: &str = "RON does not pass on the name";
const NEWTYPE: &str = "RON gives a newtype";

#[test]
fn plain_data_loads() {
    assert_eq!(
        argument!(Ron, (String, char, f64), r#"("a", 'b', 0.1)"#),
        Ok(("a".into(), 'b', 0.1))
    );
    assert_eq!(
        argument!(Ron, Vec<Option<u8>>, "[Some(5), None, 6]"),
        Ok(vec![Some(5), None, Some(6)])
    );
    assert_eq!(argument!(Ron, u8, "Some(5)"), Ok(5));
    assert_eq!(argument!(Ron, BTreeMap<u8, ()>, "{1: ()}"), Ok([(1, ())].into()));
    assert_eq!(argument!(Ron, Unit, "Unit"), Ok(Unit));
    assert_eq!(argument!(Ron, Bytes, r#"b"ab""#), Ok(Bytes(b"ab".into())));
    assert_eq!(argument!(Ron, Pair, r#"Pair(1, "a")"#), Ok(Pair(1, "a".into())));
    for text in ["Fields(a: Some(1))", "(a: 1)", r#"{"a": 1, 1: 2}"#] {
        assert_eq!(argument!(Ron, Fields, text), Ok(Fields { a: Some(1), b: None }));
    }
    assert_eq!(argument!(Ron, Internal, r#"(kind: "A")"#), Ok(Internal::A));
    let stage = Ron::read(r#"Some(Stage(sub: Some("take"), args: Some([Some(5)])))"#);
    assert_eq!(stage, Ok(Json::stage("5")));
}

#[test]
fn a_variant_loads_as_a_string_or_a_map() {
    assert_eq!(argument!(Ron, Option<Shape>, r#"Some("A")"#), Ok(Some(Shape::A)));
    assert_eq!(argument!(Ron, Shape, r#"{"Struct": (a: 1)}"#), Ok(Shape::Struct { a: 1 }));
}

#[test]
fn a_variant_without_quotes_is_refused() {
    for text in ["A", "Some(A)", "New(1.5)", "Some(Tuple(1, 2))", "Struct(a: 1)", "Other(New: 1.5)"]
    {
        assert_refused(argument!(Ron, Option<Shape>, text), NAME);
    }
    assert_refused(argument!(Ron, Option<u8>, "A"), NAME);
    assert_refused(argument!(Ron, serde_json::Value, "[A]"), NAME);
    assert_refused(argument!(Ron, BTreeMap<Letter, u8>, "{A: 1}"), NAME);

    #[derive(Clone, Deserialize)]
    #[serde(untagged)]
    enum Buffered {
        Shape(#[expect(dead_code, reason = "it is never decoded")] Option<Shape>),
    }
    for text in ["A", "Some(A)", "Other(New: 1.5)"] {
        assert_refused(argument!(Ron, Buffered, text), NAME);
    }
}

#[test]
fn a_newtype_is_not_taken_for_a_list() {
    assert_refused(argument!(Ron, Newtype<u8>, "Newtype(5)"), NEWTYPE);
    assert_refused(argument!(Ron, Newtype<serde_json::Value>, "Newtype(5)"), NEWTYPE);
    assert_refused(argument!(Ron, Newtype<Fields>, "Newtype((a: 1))"), NEWTYPE);
    assert_refused(argument!(Ron, Newtype<Option<Vec<Option<u8>>>>, "Newtype(None)"), NEWTYPE);
    for text in ["Newtype([])", "Newtype([[1]])"] {
        assert_refused(argument!(Ron, Newtype<Vec<Vec<u8>>>, text), NEWTYPE);
    }
    assert_eq!(argument!(Ron, Newtype<u8>, "5"), Ok(Newtype(5)));
    assert_eq!(argument!(Ron, Newtype<Vec<Vec<u8>>>, "[[1]]"), Ok(Newtype(vec![vec![1]])));
    assert_eq!(argument!(Ron, Newtype<Vec<Vec<u8>>>, "[]"), Ok(Newtype(vec![])));
}

#[test]
fn options_keep_their_depth() {
    for value in [None, Some(None), Some(Some(None)), Some(Some(Some(5)))] {
        let text = format!("{value:?}");
        assert_eq!(argument!(Ron, Option<Option<Option<u8>>>, &text), Ok(value));
        let written = Ron::write(&Ron::stage(&text)).unwrap();
        assert_eq!(written, format!(r#"{{"sub":"take","args":[{text}]}}"#));
    }
    assert_eq!(argument!(Ron, Option<()>, "Some(())"), Ok(Some(())));
    assert_ne!(Ron::stage("Some(None)"), Ron::stage("None"));
    assert_refused(Json::write(&Ron::stage("Some(None)")), "would become `None`");
}

#[test]
fn what_may_have_had_a_name_is_not_written_back() {
    for text in ["A", "Some(A)", "[Struct(a: 1)]", "{A: 1}"] {
        assert_refused(Ron::write(&Ron::stage(text)), NAME);
        assert_refused(Json::write(&Ron::stage(text)), NAME);
    }
    let stage = Ron::stage(r#"{"a": [1, 2.5, "b", Some(5), None]}"#);
    assert_eq!(Ron::read::<StageSpec>(&Ron::write(&stage).unwrap()), Ok(stage));
}
