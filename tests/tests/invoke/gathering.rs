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
            ("1 step", "argument 3 is missing"),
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
