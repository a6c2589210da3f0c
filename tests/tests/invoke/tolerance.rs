//! `ignore_unknown`, `lenient` and `from_words`.

use std::cell::Cell;
use std::collections::BTreeMap;

use allocation_counter::measure;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, json};
use sub_lib::{Args, install, package};

use super::{args, outcome, words};

package!(Loose);

#[derive(Deserialize, Serialize)]
#[serde(tag = "kind")]
enum Shape {
    Dot,
}

#[derive(Deserialize, Serialize)]
struct Filter {
    #[serde(default)]
    depth: u8,
    #[serde(default = "ten")]
    limit: Option<u8>,
    #[serde(default)]
    note: Value,
    #[serde(default)]
    inner: Vec<Filter>,
}

fn ten() -> Option<u8> {
    Some(10)
}

/// Installs a function for each type, which gives back its argument `x`.
macro_rules! echoes {
    ($($name:ident: $type:ty),*) => {$(
        #[install(into = Loose, invoke)]
        fn $name(x: $type) -> Value {
            json!(x)
        }
    )*};
}

echoes!(int: i64, wide: u64, float: f64, flag: bool, text: &str, list: Vec<u8>, lent: &[&str]);
echoes!(map: BTreeMap<String, u8>, shape: Shape, filters: Vec<Filter>, any: Value, letter: char);

#[install(into = Loose, invoke)]
fn page(#[arg(default = 5)] size: u8, #[arg(default = Some(1))] from: Option<u8>) -> Value {
    json!([size, from])
}

fn leniently(name: &str, x: Value) -> String {
    outcome(&Loose, name, &args(&json!({ "x": x }).to_string()).lenient())
}

#[test]
fn lenient_takes_what_models_send() {
    for (name, given, meant) in [
        ("int", json!(30.0), "30"),
        ("int", json!("-30"), "-30"),
        ("int", json!("3.0e1"), "30"),
        ("wide", json!("18446744073709551615"), "18446744073709551615"),
        ("float", json!("0.5"), "0.5"),
        ("flag", json!("true"), "true"),
        ("list", json!(" [1.0, \"2\"]"), "[1,2]"),
        ("lent", json!("[\"a\\n\"]"), r#"["a\n"]"#),
        ("map", json!("{\"a\": 1}"), r#"{"a":1}"#),
        ("shape", json!("{\"kind\": \"Dot\"}"), r#"{"kind":"Dot"}"#),
    ] {
        assert_eq!(leniently(name, given.clone()), meant);
        let strict = outcome(&Loose, name, &args(&json!([given]).to_string()));
        assert!(strict.starts_with("cannot call"), "{strict}");
    }
    for text in [r#""""#, r#"" ""#, r#"{"size": null}"#, "[null]", r#""{\"size\": \"5\"}""#] {
        assert_eq!(outcome(&Loose, "page", &args(text).lenient()), "[5,1]", "{text}");
        assert!(outcome(&Loose, "page", &args(text)).starts_with("cannot call"), "{text}");
    }
}

#[test]
fn lenient_changes_only_what_was_refused() {
    assert_eq!(outcome(&Loose, "page", &args("[null, null]").lenient()), "[5,null]");
    let given =
        json!([{"depth": null, "limit": null, "note": "[1]", "inner": "[{\"depth\": \"2\"}]"}]);
    let inner = json!({"depth": 2, "limit": 10, "note": null, "inner": []});
    let meant = json!([{"depth": 0, "limit": null, "note": "[1]", "inner": [inner]}]);
    assert_eq!(leniently("filters", given), meant.to_string());
    assert_eq!(leniently("text", json!("[1]")), r#""[1]""#);
}

#[derive(Deserialize, Serialize)]
struct Wrapped {
    #[serde(deserialize_with = "Deserialize::deserialize")]
    tags: Vec<u8>,
    #[serde(deserialize_with = "Deserialize::deserialize")]
    body: Value,
}

echoes!(wrapped: Wrapped, addresses: Vec<std::net::SocketAddr>);

#[test]
fn one_refused_text_does_not_change_another() {
    let found = leniently("wrapped", json!({"tags": "[1]", "body": "[1]"}));
    assert_eq!(found, r#"{"body":"[1]","tags":[1]}"#);
    let found = leniently("addresses", json!(["[::1]:80", "[::1]:99999"]));
    assert!(found.ends_with("`x[1]`: invalid socket address syntax"), "{found}");
}

#[test]
fn lenient_loses_no_digit_and_makes_no_text() {
    for text in [
        "30.5",
        "9007199254740993.0",
        r#""9007199254740993.0""#,
        r#""1.00000000000000000001""#,
        r#""""#,
        r#""0x1""#,
        "null",
    ] {
        let found = outcome(&Loose, "int", &args(&format!("[{text}]")).lenient());
        assert!(found.contains("argument 1 (`x`): invalid type"), "{text}: {found}");
    }
    assert!(leniently("text", json!(30)).contains("expected a string"));
    assert!(leniently("list", json!("[1,")).contains("cannot be read as JSON"));
    let unknown = outcome(&Loose, "page", &args(r#"{"sise": null}"#).lenient());
    assert!(unknown.ends_with("unknown argument `sise`; did you mean `size`?"), "{unknown}");
}

#[test]
fn the_tolerances_combine_and_survive_a_copy() {
    let both = args(r#"{"size": "7", "trace": 1}"#).lenient().ignore_unknown();
    for copy in [both.clone(), both.clone().into_owned()] {
        assert_eq!(outcome(&Loose, "page", &copy), "[7,1]");
    }
    assert_eq!(serde_json::to_string(&both).unwrap(), r#"{"size":"7","trace":1}"#);
    assert_eq!(outcome(&Loose, "page", &words("1 2 3").ignore_unknown()), "[1,2]");
    assert_eq!(outcome(&Loose, "list", &words("[1,2]").lenient()), "[1,2]");
    let twice = args(r#"{"size": 1, "size": 2}"#).ignore_unknown();
    assert!(outcome(&Loose, "page", &twice).contains("given twice"));
}

#[test]
fn a_word_is_read_as_its_parameter_asks() {
    let found = ["int", "float", "text", "any"].map(|name| outcome(&Loose, name, &words("1999")));
    assert_eq!(found, ["1999", "1999.0", r#""1999""#, r#""1999""#]);
    assert_eq!(outcome(&Loose, "letter", &Args::from_words(["7".to_owned()])), r#""7""#);
    assert_eq!(outcome(&Loose, "flag", &Args::from_words(["true"].iter())), "true");
    assert_eq!(outcome(&Loose, "flag", &Args::from_words(["off"])), "false");
    let endless = Args::from_words(std::iter::repeat("1")).ignore_unknown();
    assert!(outcome(&Loose, "int", &endless).ends_with("there are more than 250000 arguments"));
}

#[derive(Deserialize)]
struct Nest(Vec<Nest>);

#[install(into = Loose, invoke)]
fn depth(x: &Nest) -> usize {
    1 + x.0.iter().map(depth).max().unwrap_or(0)
}

#[test]
fn the_limits_hold_through_text_within_text() {
    let around =
        |levels: usize, inner: &str| format!("{}{inner}{}", "[".repeat(levels), "]".repeat(levels));
    let quoted = |text: String| json!(text).to_string();
    let nested = |innermost| {
        let argument = around(20, &quoted(around(20, &quoted(around(innermost, "")))));
        outcome(&Loose, "depth", &args(&quoted(around(1, &argument))).lenient())
    };
    assert_eq!(nested(Args::MAX_NESTING - 40), "64");
    for innermost in [Args::MAX_NESTING - 39, 100_000] {
        assert!(nested(innermost).contains("nests more than 64 deep"));
    }
    let many = quoted(format!("[0{}]", ",0".repeat(Args::MAX_ARGUMENTS)));
    let found = outcome(&Loose, "int", &args(&many).lenient().ignore_unknown());
    assert!(found.contains("more than 250000 arguments"), "{found}");
}

thread_local! {
    static DECODED: Cell<usize> = const { Cell::new(0) };
}

/// Counts how often it is decoded.
#[derive(Default)]
struct Counted;

impl<'de> Deserialize<'de> for Counted {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        DECODED.set(DECODED.get() + 1);
        u8::deserialize(from).map(|_| Self)
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Row {
    a: Counted,
    b: Counted,
    rows: Vec<Row>,
}

#[install(into = Loose, invoke)]
fn rows(x: &[Row]) -> usize {
    x.iter().map(|Row { a: Counted, b: Counted, rows: inner }| 1 + rows(inner)).sum()
}

#[test]
fn lenient_does_work_and_takes_memory_in_step_with_the_data() {
    let cost = |text: &str, expected: usize| {
        DECODED.set(0);
        let counted = measure(|| {
            assert_eq!(outcome(&Loose, "rows", &args(text).lenient()), expected.to_string())
        });
        (DECODED.get(), counted.bytes_total)
    };
    // Each fault first shows late, so that every attempt before it goes through most of the list.
    let wide = |count: usize| {
        let kinds = [
            json!({"a": 1}),
            json!({"a": "1"}),
            json!({"a": null}),
            json!({"b": null}),
            json!({"rows": "[]"}),
        ];
        let items: Vec<_> = kinds.iter().flat_map(|kind| vec![kind; count]).collect();
        cost(&json!([items]).to_string(), 5 * count)
    };
    let deep = |levels: usize| {
        let row =
            (0..levels).fold(json!([]), |inner, _| json!([{"a": null, "rows": inner, "b": "1"}]));
        cost(&json!([row]).to_string(), levels)
    };
    for (few, many) in [(wide(200), wide(2000)), (deep(3), deep(30))] {
        assert!(many.0 <= 12 * few.0 && many.1 <= 20 * few.1, "{few:?} and {many:?}");
    }
}
