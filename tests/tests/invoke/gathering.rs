//! `#[arg(flatten)]` and `#[arg(rest)]`, in calls and in chain specs.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sub_lib::{Chain, StageSpec, install, package, sub};

use super::{args, outcome, words};

package!(Gathered);

#[derive(Clone, Deserialize, Serialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Mail {
    #[serde(alias = "recipient")]
    to: String,
    #[serde(default = "three")]
    max_tries: Option<u8>,
    copy: Option<String>,
}

fn three() -> Option<u8> {
    Some(3)
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
enum Action {
    Stop,
    Wait(u8),
    Step { x: i8, y: Option<i8> },
    Send(Mail),
}

#[derive(Deserialize, Serialize)]
#[serde(tag = "kind")]
enum Tagged {
    Wait { seconds: u8 },
}

#[install(into = Gathered, invoke)]
fn send(#[arg(flatten)] mail: &Mail, queue: &str) -> Value {
    json!([queue, mail.to, mail.max_tries, mail.copy])
}

#[install(into = Gathered, invoke)]
fn act(id: u8, #[arg(flatten)] action: Action) -> Value {
    json!([id, action])
}

#[install(into = Gathered, invoke)]
fn tagged(id: u8, #[arg(flatten)] Tagged::Wait { seconds }: Tagged) -> u8 {
    id + seconds
}

#[install(into = Gathered, invoke)]
fn others(id: u8, #[arg(flatten)] more: BTreeMap<&str, u8>) -> (u8, BTreeMap<&str, u8>) {
    (id, more)
}

#[install(into = Gathered, invoke)]
fn sum(start: i32, #[arg(rest)] more: &[i32]) -> i32 {
    start + more.iter().sum::<i32>()
}

#[track_caller]
fn check(name: &str, cases: &[(&str, &str)]) {
    for (given, expected) in cases {
        let given = if given.starts_with(['{', '[']) { args(given) } else { words(given) };
        let found =
            outcome(&Gathered, name, &given).replace(&format!("cannot call `{name}`: "), "");
        assert_eq!(found, *expected, "{given:?}");
    }
}

#[test]
fn a_struct_takes_the_other_names_and_serdes_attributes_apply() {
    check(
        "send",
        &[
            (r#"{"to": "a", "queue": "q"}"#, r#"["q","a",3,null]"#),
            (r#"{"queue": "q", "maxTries": 1, "recipient": "a"}"#, r#"["q","a",1,null]"#),
            (r#"{"queue": "q"}"#, "argument `to` is missing"),
            (
                r#"{"queue": "q", "to": 1}"#,
                "argument `to`: invalid type: integer `1`, expected a string",
            ),
            (
                r#"{"queue": "q", "to": "a", "maxTris": 1}"#,
                "unknown argument `maxTris`; did you mean `maxTries`?",
            ),
            (
                r#"{"qeue": "q", "to": "a"}"#,
                "2 errors:\n- unknown argument `qeue`; did you mean `queue`?\n- argument `queue` is missing",
            ),
        ],
    );
    let sloppy = args(r#"{"queue": "q", "to": "a", "maxTries": "2", "trace": 1}"#);
    assert_eq!(
        outcome(&Gathered, "send", &sloppy.lenient().ignore_unknown()),
        r#"["q","a",2,null]"#
    );
}

#[test]
fn a_struct_takes_the_remaining_positions() {
    check(
        "send",
        &[
            ("q a", r#"["q","a",3,null]"#),
            ("q a 1 b", r#"["q","a",1,"b"]"#),
            ("q", "argument `to` is missing"),
            ("q a x", r#"argument 3: invalid type: string "x", expected u8"#),
            ("q a 1 b c", "expected 4 arguments at most, found 5"),
            (r#"[1, "a"]"#, "argument 1 (`queue`): invalid type: integer `1`, expected a string"),
        ],
    );
    assert_eq!(
        outcome(&Gathered, "send", &words("q a 1 b c").ignore_unknown()),
        r#"["q","a",1,"b"]"#
    );
}

#[test]
fn an_enum_takes_one_key_or_a_word_and_those_after_it() {
    check(
        "act",
        &[
            (r#"{"wait": 2, "id": 1}"#, r#"[1,{"wait":2}]"#),
            (r#"{"id": 1, "stop": null}"#, r#"[1,"stop"]"#),
            (r#"[1, {"wait": 2}]"#, r#"[1,{"wait":2}]"#),
            (r#"{"id": 1}"#, "expected exactly one of `stop`, `wait`, `step`, `send`"),
            (
                r#"{"id": 1, "step": {"x": ""}}"#,
                r#"argument `step`, at `step.x`: invalid type: string "", expected i8"#,
            ),
            ("1 stop", r#"[1,"stop"]"#),
            ("1 wait 2", r#"[1,{"wait":2}]"#),
            ("1 step -2", r#"[1,{"step":{"x":-2,"y":null}}]"#),
            ("1 send a", r#"[1,{"send":{"copy":null,"maxTries":3,"to":"a"}}]"#),
            ("1 step", "argument `x` is missing"),
            ("1 wait x", r#"argument 3: invalid type: string "x", expected u8"#),
            ("1 stop now", "expected 2 arguments at most, found 3"),
        ],
    );
    check(
        "tagged",
        &[
            (r#"{"kind": "Wait", "id": 1, "seconds": 2}"#, "3"),
            (r#"{"id": 1}"#, "missing field `kind`"),
        ],
    );
}

#[test]
fn a_map_takes_every_other_name() {
    check(
        "others",
        &[
            (r#"{"a": 2, "id": 1, "more": 3, "": 4}"#, r#"[1,{"":4,"a":2,"more":3}]"#),
            ("[1]", "[1,{}]"),
            (
                r#"{"id": 1, "a\u001b": -1}"#,
                r"argument `a\u{1b}`: invalid value: integer `-1`, expected u8",
            ),
        ],
    );
}

#[test]
fn rest_takes_the_remaining_positions_or_a_list_by_name() {
    check(
        "sum",
        &[
            ("1", "1"),
            ("1 2 3", "6"),
            (r#"{"start": 1}"#, "1"),
            (r#"{"start": 1, "more": [2, 3]}"#, "6"),
            ("1 2 x", r#"argument 3 (`more`): invalid type: string "x", expected i32"#),
            ("[1, [2]]", "argument 2 (`more`): invalid type: sequence, expected i32"),
            (r#"{"start": 1, "mor": []}"#, "unknown argument `mor`; did you mean `more`?"),
        ],
    );
    assert_eq!(outcome(&Gathered, "sum", &args(r#"{"start": 1, "more": null}"#).lenient()), "1");
}

/// What a function that only flattens a `T` makes of the arguments.
macro_rules! flattened {
    ($type:ty) => {{
        let tool = sub!(
            #[invoke]
            |#[arg(flatten)] all: $type| format!("{all:?}")
        );
        let lib = sub_lib::Lib::new().with("f", tool).unwrap();
        move |given: sub_lib::Args| {
            outcome(&lib, "f", &given).replace("cannot call `f`: ", "").replace(['"', '\\'], "")
        }
    }};
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
#[expect(dead_code, reason = "`Debug` shows the fields")]
enum Command {
    Not(Box<Command>),
    Get(String),
    Help(Option<String>),
    Add(Vec<u8>),
    List { filter: Option<String> },
}

#[test]
fn the_content_of_a_variant_takes_the_words_that_it_wants() {
    let run = flattened!(Command);
    for (line, expected) in [
        ("help", "Help(None)"),
        ("help get", "Help(Some(get))"),
        ("add 1", "Add([1])"),
        ("add 1 2", "Add([1, 2])"),
        ("not list", "Not(List { filter: None })"),
        ("not not get a", "Not(Not(Get(a)))"),
        ("get", "argument 2 is missing"),
        ("not get a b", "expected 3 arguments at most, found 4"),
    ] {
        assert_eq!(run(words(line)), expected, "{line}");
    }
    assert_eq!(run(words("not get a b").ignore_unknown()), "Not(Get(a))");
    assert_eq!(run(words(&"not ".repeat(100_000))), "variants nest more than 32 deep");
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
struct Window {
    size: u8,
    from: u8,
}

#[test]
fn positions_that_are_left_out_or_surplus_suit_each_kind_of_type() {
    assert_eq!(flattened!(Window)(args("[null, 3]").lenient()), "Window { size: 0, from: 3 }");
    assert_eq!(flattened!(Value)(args("[]")), "Array []");
    assert_eq!(flattened!((Option<u8>, Option<u8>))(args("[]")), "(None, None)");
    let map = flattened!(BTreeMap<String, u8>);
    assert_eq!(map(args("[1]")), "expected 0 arguments at most, found 1");
    assert_eq!(map(args("[1]").ignore_unknown()), "{}");
}

/// Reads a whole list, and then finds it too long.
#[derive(Debug)]
struct Short;

impl<'de> Deserialize<'de> for Short {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_seq(Self)
    }
}

impl<'de> serde::de::Visitor<'de> for Short {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a shorter list")
    }

    fn visit_seq<A: serde::de::SeqAccess<'de>>(self, mut items: A) -> Result<Self, A::Error> {
        let count = std::iter::from_fn(|| items.next_element::<Option<u8>>().unwrap()).count();
        Err(serde::de::Error::invalid_length(count, &self))
    }
}

#[test]
fn a_list_that_is_too_long_is_not_made_longer() {
    assert_eq!(flattened!(Short)(args("[1, 2]")), "invalid length 2, expected a shorter list");
}

#[derive(Deserialize)]
struct Suffix(String);

#[install(into = Gathered)]
fn address(text: String, sign: char, #[arg(flatten)] mail: Mail) -> String {
    format!("{text}{sign}{}", mail.to)
}

#[install(into = Gathered)]
fn append(text: String, #[arg(rest)] suffixes: &[Suffix]) -> String {
    suffixes.iter().fold(text, |text, suffix| text + &suffix.0)
}

#[test]
fn a_spec_fills_them_alike() {
    let lib = Gathered.fork();
    lib.install(
        "pad",
        sub!(|text: String, #[arg(as = "with", default = '.')] c: char| format!("{text}{c}")),
    )
    .unwrap();
    let run = |stage: Value, ignores: bool| {
        let spec = StageSpec::deserialize(stage).unwrap();
        let chain =
            Chain::<String>::from_spec(&lib, &[if ignores { spec.ignore_unknown() } else { spec }]);
        chain.and_then(|chain| chain.call("x".to_owned())).unwrap_or_else(|error| error.to_string())
    };
    assert_eq!(run(json!({"sub": "address", "args": {"to": "a", "sign": "@"}}), false), "x@a");
    assert_eq!(run(json!({"sub": "address", "args": ["@", "a"]}), false), "x@a");
    assert_eq!(run(json!({"sub": "append", "args": ["a", "b"]}), false), "xab");
    assert_eq!(run(json!("append"), false), "x");
    assert_eq!(run(json!("pad"), false), "x.");
    assert_eq!(run(json!({"sub": "pad", "args": {"with": "!"}}), false), "x!");
    let misspelt = json!({"sub": "address", "args": {"to": "a", "sign": "@", "cpy": ""}});
    assert_eq!(
        run(misspelt.clone(), false),
        "stage 1 (`address`): unknown argument `cpy`; did you mean `copy`?"
    );
    assert_eq!(run(misspelt, true), "x@a");
    assert_eq!(run(json!({"sub": "pad", "args": ["!", 1]}), true), "x!");
}
