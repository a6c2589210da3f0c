//! TOML.

use std::fmt;

use serde::de::{DeserializeOwned, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use toml::value::Datetime;

use crate::compare::*;
use crate::json::Json;

pub struct Toml;

impl FileFormat for Toml {
    fn document(argument: &str) -> String {
        format!("sub = \"take\"\nargs = [{argument}]\n")
    }

    fn read<T: DeserializeOwned>(document: &str) -> Result<T, String> {
        toml::from_str(document).map_err(|error| error.to_string())
    }

    fn write<T: Serialize>(value: &T) -> Result<String, String> {
        toml::to_string(value).map_err(|error| error.to_string())
    }

    fn may_differ(found: &Difference<'_>) -> bool {
        let only_a_spec_takes = |part: &str| found.spec.is_ok() && found.parameter.contains(part);
        let own_reader_says = |part| found.own.as_ref().is_err_and(|own| own.contains(part));
        // TOML's own reader drops the surplus items of a tuple.
        found.is_refusal("invalid length")
            || only_a_spec_takes("FloatKey")
            || only_a_spec_takes("BTreeMap<core::option::Option")
            || own_reader_says("128, expected f")
            || own_reader_says("unexpected keys")
    }
}

#[test]
fn fixed_texts_are_read_as_toml_reads_them() {
    compare_texts::<Toml>(
        r#"
        true | 0 | 0xff | 256 | -128 | 1_000 | 1.5 | 2.0 | -0.0 | 1e300 | inf | -inf | nan
        18446744073709551615 | 100000000000000000000 | -100000000000000000000
        340282366920938463463374607431768211455 | 1979-05-27 | 07:32:00 | 1979-05-27T07:32:00Z
        "" | 'é' | "A" | "New" | "1" | [] | [1] | [1, 2] | [1, 2, 3] | [1, "a"]
        {} | {a = 1} | {a = 1, b = 1.5} | {x = 0.5} | {A = 1} | {1 = 1} | {-1 = 1} | {01 = 1}
        {"+1" = 1} | {"1.5" = 1} | {300 = 1} | {100000000000000000000 = 1} | {true = 1}
        {A = {}} | {A = []} | {A = [1]} | {New = 1.5} | {Tuple = [1, 2]} | {Tuple = {0 = 1, 1 = 2}}
        {Tuple = {0 = 1, 2 = 2}} | {Tuple = {0 = 1}} | {Struct = {a = 1}} | {Struct = {a = 1, b = 2}}
        {kind = "A"} | {kind = "Point", x = 1.5} | {kind = 0}
        "#,
    );
}

#[test]
fn random_data_is_read_as_toml_reads_it() {
    compare_random_data::<Toml>();
}

#[test]
fn random_values_come_back() {
    compare_random_values::<Toml>();
}

#[test]
fn dates_and_times_are_read_and_written_back() {
    for text in ["1979-05-27", "07:32:00.5", "1979-05-27T07:32:00-07:00"] {
        let (stage, datetime) = (Toml::stage(text), text.parse::<Datetime>().unwrap());
        assert_eq!(received!(Datetime, &stage), Ok(datetime));
        assert_eq!(received!(toml::Value, &stage), Ok(datetime.into()));
        assert_eq!(Toml::write(&stage).unwrap(), Toml::document(text));
        let json = Json::write(&stage).unwrap();
        assert_eq!(received!(Datetime, &Json::read(&json).unwrap()), Ok(datetime));
        assert_refused(received!(String, &stage), "put it in quotes");
    }
}

#[test]
fn a_type_that_takes_integers_of_one_sign_gets_them() {
    macro_rules! takes_only {
        ($name:ident, $visit:ident, $integer:ty) => {
            #[derive(Clone, Debug, PartialEq)]
            struct $name($integer);

            impl<'de> Deserialize<'de> for $name {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    deserializer.deserialize_any(Self(0))
                }
            }

            impl Visitor<'_> for $name {
                type Value = Self;

                fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    f.write_str("an integer")
                }

                fn $visit<E>(self, value: $integer) -> Result<Self, E> {
                    Ok(Self(value))
                }
            }
        };
    }
    takes_only!(Signed, visit_i64, i64);
    takes_only!(Unsigned, visit_u64, u64);
    assert_eq!(argument!(Toml, Signed, "5"), Ok(Signed(5)));
    assert_eq!(argument!(Toml, Unsigned, "5"), Ok(Unsigned(5)));
}

#[test]
fn what_cannot_be_kept_is_refused() {
    assert_refused(Json::write(&Toml::stage("inf")), "JSON has no number `inf`");
    assert_refused(Json::write(&Toml::stage("[nan]")), "JSON has no number `NaN`");
    assert_refused(argument!(Toml, toml::Spanned<u8>, "1"), "the source text is not kept");
}
