//! Chain specs of format version 2: arguments by name or left out, and why a sub is refused.

use std::cell::Cell;
use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Value, json};
use sub_lib::{Chain, Error, ErrorKind, Lib, StageSpec, install, package, sub};

package!(Text);

#[install(into = Text)]
fn cut(text: &str, start: usize, length: Option<usize>) -> String {
    text.chars().skip(start).take(length.unwrap_or(usize::MAX)).collect()
}

#[install(into = Text)]
fn pad(
    text: String,
    #[arg(default = 8, as = "toWidth")] width: usize,
    #[arg(default = ".")] fill: &str,
) -> String {
    let missing = width.saturating_sub(text.len());
    text + &fill.repeat(missing)
}

struct Opaque;

#[derive(Deserialize)]
struct Unique;

#[install(into = Text)]
impl Text {
    fn granted(text: String, #[arg(context)] _is_admin: &bool) -> String {
        text
    }
    fn lent(#[arg(context)] _text: &mut String) {}
    fn opaque(text: String, _times: u8, _how: &Opaque) -> String {
        text
    }
    fn unique(text: String, _token: Unique) -> String {
        text
    }
    fn unshared(text: String, _count: &Cell<u8>) -> String {
        text
    }
    fn edited(text: String, _count: &mut u8) -> String {
        text
    }
    fn nested(text: String, _words: &[&str]) -> String {
        text
    }
    fn number(n: u8) -> u8 {
        n
    }
    fn length(text: &str) -> usize {
        text.len()
    }
    async fn later(text: String) -> String {
        text
    }
    fn constant() {}
}

fn load(lib: &Lib, stage: Value) -> Result<Chain<String>, Error> {
    Chain::from_spec(lib, &[StageSpec::deserialize(stage).unwrap()])
}

#[test]
fn stored_specs_of_version_2_keep_their_meaning() {
    type Rules = BTreeMap<String, Vec<StageSpec>>;
    let json: Rules = serde_json::from_str(include_str!("chain_specs/version-2.json")).unwrap();
    let toml: Rules = toml::from_str(include_str!("chain_specs/version-2.toml")).unwrap();
    let rewritten_json = serde_json::from_str(&serde_json::to_string(&json).unwrap()).unwrap();
    let rewritten_toml = toml::from_str(&toml::to_string(&toml).unwrap()).unwrap();
    for rules in [json, toml, rewritten_json, rewritten_toml] {
        let run = |name: &str| {
            Chain::from_spec(&Text, &rules[name]).unwrap().call("abcdefg".to_owned()).unwrap()
        };
        assert_eq!(
            ["named", "option_left_out", "defaults", "empty_map"].map(run),
            ["bc", "fg", "abcdefg.**.", "g."]
        );
    }
}

#[test]
fn a_closure_has_the_names_of_its_parameters() {
    let lib = Lib::new()
        .with(
            "twice",
            sub!(|text: &str, mut times: usize| {
                times *= 2;
                text.repeat(times)
            }),
        )
        .unwrap();
    let chain = load(&lib, json!({"sub": "twice", "args": {"times": 1}})).unwrap();
    assert_eq!(chain.call("a".into()).unwrap(), "aa");
    lib.install("repeat", sub!(str::repeat as fn(&str, usize) -> String)).unwrap();
    let error = load(&lib, json!({"sub": "repeat", "args": {"n": 1}})).unwrap_err();
    assert!(error.to_string().contains("the parameters have no names, so give a list"), "{error}");
}

#[test]
fn a_faulty_argument_is_named() {
    for (name, args, fault) in [
        ("cut", json!({}), "argument `start` is missing"),
        ("cut", json!({"strat": 1}), "unknown argument `strat`; did you mean `start`?"),
        (
            "cut",
            json!({"start": 1, "text": ""}),
            "unknown argument `text`; the names are `start`, `length`",
        ),
        ("cut", json!({"start": "1"}), r#"argument `start`: invalid type: string "1""#),
        ("cut", json!([1, 2, 3]), "expected 2 arguments at most, found 3"),
        ("pad", json!({"width": 1}), "unknown argument `width`"),
        ("pad", json!([null]), "argument 1 (`toWidth`): invalid type: null"),
    ] {
        let error = load(&Text, json!({"sub": name, "args": args})).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidSpec);
        assert!(error.to_string().contains(fault), "{error}");
    }
}

#[test]
fn a_refusal_names_the_parameter_and_its_one_cause() {
    for (name, cause) in [
        ("granted", "parameter `_is_admin: &bool`: it is `#[arg(context)]`"),
        ("lent", "parameter `_text: &mut String`: it is `#[arg(context)]`"),
        ("opaque", "parameter `_how: &Opaque`: its type does not implement `Deserialize`"),
        (
            "unique",
            "parameter `_token: Unique`: each call needs a copy, but its type is not `Clone`",
        ),
        ("unshared", "parameter `_count: &Cell<u8>`: its type is not `Send + Sync`"),
        ("edited", "parameter `_count: &mut u8`: all calls share the argument"),
        ("nested", "parameter `_words: &[&str]`: it holds a borrow"),
        ("number", "parameter `n: u8` does not take the chain's `String`"),
        (
            "length",
            "it returns `usize`, but a stage that takes `&str` returns the next `String` or `()`",
        ),
        ("later", "it is async"),
        ("constant", "it has no parameter for the chain's `String`"),
    ] {
        let error = load(&Text, json!({"sub": name, "args": [true]})).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::WrongSignature);
        assert!(error.to_string().contains(cause), "{error}");
    }
}
