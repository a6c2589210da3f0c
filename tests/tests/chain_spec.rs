//! Chains from specs: the stored format, its faults and its limits.

use std::collections::BTreeMap;
use std::error::Error as _;
use std::num::ParseIntError;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde::Deserialize;
use serde_json::json;
use sub_lib::{Chain, Error, ErrorKind, Lib, StageOptions, StageSpec, install, package, sub};

package!(Text);

#[install(into = Text)]
fn trim(text: &str) -> &str {
    text.trim()
}

#[install(into = Text)]
fn upper(text: &str) -> String {
    text.to_uppercase()
}

#[install(into = Text)]
fn reverse(text: &str) -> String {
    text.chars().rev().collect()
}

#[install(into = Text)]
fn repeat(text: String, times: u8) -> String {
    text.repeat(times.into())
}

#[install(into = Text)]
fn replace(text: &str, from: &str, to: &str) -> String {
    text.replace(from, to)
}

#[install(into = Text)]
fn numeric(text: &str) -> Result<(), ParseIntError> {
    text.parse::<i32>().map(drop)
}

#[install(into = Text)]
fn length(text: &str) -> usize {
    text.len()
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Side {
    Left,
    Both(char),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Padding {
    width: usize,
    side: Side,
}

#[install(into = Text)]
fn pad(text: &str, padding: &Padding) -> String {
    let width = padding.width;
    match padding.side {
        Side::Left => format!("{text:>width$}"),
        Side::Both(fill) => {
            let fill = fill.to_string().repeat(width.saturating_sub(text.chars().count()) / 2);
            format!("{fill}{text}{fill}")
        }
    }
}

#[install(into = Text)]
fn show(text: &str, flag: bool, n: i128, x: f32, list: &[u8], note: Option<&str>) -> String {
    format!("{text}|{flag} {n} {x} {list:?} {note:?}")
}

fn load<T>(json: &str) -> Result<Chain<T>, Error> {
    Chain::from_spec(&Text, &serde_json::from_str::<Vec<StageSpec>>(json).unwrap())
}

fn fault(stage: &str) -> String {
    let error = load::<String>(&format!(r#"["trim", {stage}]"#)).unwrap_err();
    assert_eq!(error.position(), Some(2), "{error}");
    error.to_string().replace("chain_spec::", "")
}

/// The files are what users have stored. Add to them, but never edit them to make this pass.
#[test]
fn version_1_loads_for_ever() {
    let chain = load::<String>(include_str!("chain_specs/version-1.json")).unwrap();
    assert_eq!(
        chain.call(" ab ".into()).unwrap(),
        r#"*  AéAé*|true -3 0.5 [1, 2] Some("x")|false 0 2 [] None"#
    );

    let file: BTreeMap<String, Vec<StageSpec>> =
        toml::from_str(include_str!("chain_specs/version-1.toml")).unwrap();
    let run =
        |key| Chain::from_spec(&Text, &file[key]).unwrap().call(String::from(" ab ")).unwrap();
    assert_eq!(run("inline"), "AéAé");
    assert_eq!(run("tables"), r#"   ab |true -3 0.5 [1, 2] Some("x")"#);
    let optional = Chain::<Option<String>>::from_spec(&Text, &file["optional"]).unwrap();
    assert_eq!(optional.call(Some(" ab ".into())).unwrap().as_deref(), Some("ab"));
    assert_eq!(optional.call(None).unwrap().as_deref(), Some("**"));
}

#[test]
fn a_spec_is_written_as_it_is_read() {
    let specs: Vec<StageSpec> =
        serde_json::from_str(include_str!("chain_specs/version-1.json")).unwrap();
    let written = serde_json::to_string(&specs).unwrap();
    assert!(
        written.starts_with(
            r#"["trim","upper","trim",{"sub":"repeat","args":[2],"result":"replace","#
        )
    );
    assert_eq!(serde_json::from_str::<Vec<StageSpec>>(&written).unwrap(), specs);

    let file: BTreeMap<String, Vec<StageSpec>> =
        toml::from_str(include_str!("chain_specs/version-1.toml")).unwrap();
    assert_eq!(toml::from_str(&toml::to_string(&file).unwrap()), Ok(file));

    let faulty: StageSpec = serde_json::from_str(r#"{"sub": "trim", "arg": 1}"#).unwrap();
    assert!(serde_json::to_string(&faulty).unwrap_err().to_string().contains("unknown key `arg`"));
}

#[test]
fn every_faulty_stage_is_reported_with_its_position() {
    let error =
        load::<String>(r#"["tirm", "trim", 7, {"sub": "uper", "arg": []}, "repeat", "length"]"#)
            .unwrap_err();
    let faults: Vec<_> = error.errors().iter().map(|f| (f.position().unwrap(), f.kind())).collect();
    use ErrorKind::{InvalidSpec, UnknownName, WrongSignature};
    assert_eq!(
        faults,
        [
            (1, UnknownName),
            (3, InvalidSpec),
            (4, InvalidSpec),
            (4, UnknownName),
            (5, InvalidSpec),
            (6, WrongSignature)
        ]
    );
    assert_eq!(error.to_string().lines().count(), 7);
}

#[test]
fn each_fault_of_form_says_what_to_write() {
    for (stage, message) in [
        (r#""tirm""#, "stage 2 (`tirm`): no sub `tirm` in package `Text`; did you mean `trim`?"),
        (r#""""#, "stage 2: the name is empty"),
        (r#"{"sub": ""}"#, "stage 2: the name is empty"),
        ("7", "stage 2: expected a name, or a map with the key `sub`, found integer `7`"),
        ("null", "stage 2: expected a name, or a map with the key `sub`, found null"),
        (r#"["repeat", 2]"#, "stage 2: expected a name, or a map with the key `sub`, found a list"),
        ("{}", "stage 2: the key `sub`, which names the stage, is missing"),
        (r#"{"sub": true}"#, "stage 2: expected a string for `sub`, found boolean `true`"),
        (r#"{"sub": "trim", "sub": "upper"}"#, "stage 2 (`trim`): the key `sub` is given twice"),
        (
            r#"{"sub": "trim", "arg": []}"#,
            "stage 2 (`trim`): unknown key `arg`; did you mean `args`?",
        ),
        (
            r#"{"sub": "trim", "\n": 1}"#,
            r"stage 2 (`trim`): unknown key `\n`; the keys are `sub`, `args`, `result`, `on_undef`",
        ),
        (
            r#"{"sub": "repeat", "args": 2}"#,
            "stage 2 (`repeat`): expected a list or a map for `args`, found integer `2`",
        ),
        (
            r#"{"sub": "trim", "result": "keep"}"#,
            r#"stage 2 (`trim`): expected "replace" or "discard" for `result`, found string "keep""#,
        ),
        (
            r#"{"sub": "trim", "on_undef": 1}"#,
            r#"stage 2 (`trim`): expected "proceed" or "skip" or "blank" for `on_undef`, found integer `1`"#,
        ),
    ] {
        assert_eq!(fault(stage), message);
    }
}

#[test]
fn each_misfit_is_explained() {
    assert_eq!(
        fault(r#"{"sub": "repeat", "args": [300]}"#),
        "stage 2 (`repeat`): argument 1 (`times`): invalid value: integer `300`, expected u8"
    );
    for (stage, part) in [
        (r#""repeat""#, "argument `times` is missing"),
        (r#"{"sub": "trim", "args": [1]}"#, "expected 0 arguments at most, found 1"),
        (r#"{"sub": "repeat", "args": [-1]}"#, "invalid value: integer `-1`"),
        (r#"{"sub": "repeat", "args": [1.5]}"#, "invalid type: floating point `1.5`"),
        (r#"{"sub": "repeat", "args": ["2"]}"#, r#"invalid type: string "2""#),
        (r#"{"sub": "replace", "args": ["a", 1]}"#, "argument 2 (`to`): invalid type: integer `1`"),
        (
            r#"{"sub": "show", "args": [true, 1, 1e300, [], null]}"#,
            "argument 3 (`x`): invalid value: `1e300`",
        ),
        (r#"{"sub": "pad", "args": [{"width": 1, "side": "up"}]}"#, "unknown variant `up`"),
        (r#"{"sub": "pad", "args": [{"width": 1, "side": 2}]}"#, "expected a variant's name"),
        (r#"{"sub": "pad", "args": [{"\u001b": 1}]}"#, r"unknown field `\u{1b}`"),
        (r#"{"sub": "repeat", "args": [2], "result": "discard"}"#, "needs a stage that borrows it"),
        (r#"{"sub": "trim", "on_undef": "skip"}"#, "needs a chain of `Option`s"),
        (r#""length""#, "it returns `usize`"),
    ] {
        assert!(fault(stage).contains(part), "{}", fault(stage));
    }
    let error = load::<Option<String>>(r#"["trim"]"#).unwrap_err();
    assert!(error.to_string().contains("it needs `on_undef = skip` or `blank`"), "{error}");
    assert_eq!(load::<u8>(r#"["trim"]"#).unwrap_err().kind(), ErrorKind::WrongSignature);
}

#[test]
fn a_faulty_spec_leaves_the_chain_as_it_was() {
    let mut chain = Chain::<String>::new();
    chain.append_named(&Text, "trim").unwrap();
    let error = chain.append_spec(&Text, &["upper".into(), "absent".into()]).unwrap_err();
    assert_eq!(error.position(), Some(3));
    assert!(chain.append_named(&Text, "repeat").is_err());
    assert_eq!(chain.names(), ["trim"]);
}

#[test]
fn append_named_takes_a_spec_and_follows_the_defaults() {
    let spec: StageSpec = serde_json::from_value(json!({"sub": "repeat", "args": [2]})).unwrap();
    let mut chain = Chain::<Option<String>>::with_defaults(StageOptions::new().on_undef_skip());
    chain.append_named(&Text, &spec).unwrap().append_named(&Text, String::from("upper")).unwrap();
    assert_eq!(chain.call(Some("a".into())).unwrap().as_deref(), Some("AA"));
    assert_eq!(chain.call(None).unwrap(), None);
}

#[test]
fn a_failing_stage_has_the_name_of_the_spec_and_the_users_error() {
    let error = load::<String>(r#"["trim", "numeric"]"#).unwrap().call("x".into()).unwrap_err();
    assert_eq!((error.position(), error.name()), (Some(2), Some("numeric")));
    assert!(error.source().unwrap().is::<ParseIntError>());
}

#[test]
fn names_are_bound_and_arguments_decoded_once() {
    static DECODED: AtomicUsize = AtomicUsize::new(0);
    #[derive(Clone, Copy)]
    struct Step(u64);
    impl<'de> Deserialize<'de> for Step {
        fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            DECODED.fetch_add(1, SeqCst);
            u64::deserialize(deserializer).map(Self)
        }
    }
    let lib = Lib::new().with("add", sub!(|n: u64, step: Step| n + step.0)).unwrap();
    lib.install("double", sub!(|n: u64| n * 2)).unwrap();
    let specs: Vec<StageSpec> =
        serde_json::from_value(json!([{"sub": "add", "args": [2]}, "double"])).unwrap();
    let chain = Chain::<u64>::from_spec(&lib, &specs).unwrap();
    lib.remove("add");
    assert_eq!(chain.call(0).unwrap(), 4);
    assert_eq!(
        allocation_counter::measure(|| assert_eq!(chain.call(1).unwrap(), 6)).count_total,
        0
    );
    assert_eq!(DECODED.load(SeqCst), 1);
}

#[test]
fn the_number_of_stages_has_a_limit() {
    let mut specs = vec![StageSpec::from("trim"); StageSpec::MAX_STAGES];
    assert_eq!(Chain::<String>::from_spec(&Text, &specs).unwrap().call(" a".into()).unwrap(), "a");
    specs.push("trim".into());
    let refuse = || {
        let error = Chain::<String>::from_spec(&Text, &specs).unwrap_err();
        assert_eq!(error.to_string(), "the spec has 100001 stages, and the limit is 100000");
    };
    assert!(allocation_counter::measure(refuse).count_total < 20);
}

#[test]
fn a_spec_of_many_unknown_names_reports_them_all() {
    let error = Chain::<String>::from_spec(&Text, &vec!["tirm".into(); 10_000]).unwrap_err();
    assert_eq!(error.errors().len(), 10_000);
    assert_eq!(error.to_string().matches("did you mean").count(), 100);
}

#[test]
fn the_length_of_a_name_has_a_limit() {
    let longest = "x".repeat(StageSpec::MAX_NAME_LENGTH);
    let lib = Lib::new().with(&longest, sub!(|n: u8| n)).unwrap();
    assert!(Chain::<u8>::from_spec(&lib, &[longest.into()]).is_ok());
    let error = Chain::<u8>::from_spec(&lib, &["x".repeat(1 << 20).into()]).unwrap_err();
    assert_eq!(error.to_string(), "stage 1: the name has 1048576 bytes, and the limit is 1024");
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth| {
        let text =
            format!(r#"{{"sub": "x", "args": [{}{}]}}"#, "[".repeat(depth), "]".repeat(depth));
        serde_json::from_str::<StageSpec>(&text).map_err(|error| error.to_string())
    };
    assert!(nested(StageSpec::MAX_NESTING).is_ok());
    for depth in [StageSpec::MAX_NESTING + 1, 1_000_000] {
        assert!(
            nested(depth).unwrap_err().starts_with("an argument nests more than 32 deep at line 1")
        );
    }
}

#[test]
fn huge_data_makes_no_huge_message() {
    let huge = "é".repeat(100_000);
    let keys: BTreeMap<_, _> = (0..1000).map(|n| (format!("key{n}"), 0)).collect();
    for stage in [
        json!({"sub": "repeat", "args": [huge]}),
        json!({"sub": "trim", "result": huge}),
        json!({&huge: 1}),
        json!(keys),
    ] {
        let error = load::<String>(&json!([stage]).to_string()).unwrap_err();
        assert!(error.to_string().len() < 1500, "{error}");
    }
}

fn any_json() -> impl Strategy<Value = serde_json::Value> {
    let words = || {
        prop::sample::select(
            &["sub", "args", "result", "on_undef", "skip", "discard", "trim", "repeat", "pad", ""]
                [..],
        )
    };
    let leaf = prop_oneof![
        words().prop_map(|word| json!(word)),
        (-1..300).prop_map(|n| json!(n)),
        Just(json!(null))
    ];
    leaf.prop_recursive(3, 12, 3, move |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..3).prop_map(|items| json!(items)),
            prop::collection::btree_map(words(), inner, 0..3).prop_map(|entries| json!(entries)),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_data_loads_or_is_refused_stage_by_stage(stages in prop::collection::vec(any_json(), 0..5)) {
        let is_faulty = |position: &usize| load::<String>(&json!([stages[position - 1]]).to_string()).is_err();
        let mut reported: Vec<_> = match load::<String>(&json!(stages).to_string()) {
            Ok(_) => Vec::new(),
            Err(error) => error.errors().iter().filter_map(Error::position).collect(),
        };
        reported.dedup();
        prop_assert_eq!(reported, (1..=stages.len()).filter(is_faulty).collect::<Vec<_>>());
    }

    #[test]
    fn a_spec_and_the_builder_agree(picks in prop::collection::vec(0..4_u8, 0..6), text in "[ab ]{0,4}") {
        let mut built = Chain::<String>::new();
        let stages: Vec<_> = picks.iter().map(|pick| match pick {
            0 => (built.append(trim), json!("trim")).1,
            1 => (built.append(reverse), json!("reverse")).1,
            2 => (built.append_args(repeat, (2,)), json!({"sub": "repeat", "args": [2]})).1,
            _ => (built.append_args(replace, ("a", " ")), json!({"sub": "replace", "args": ["a", " "]})).1,
        }).collect();
        let loaded = load::<String>(&json!(stages).to_string()).unwrap();
        prop_assert_eq!(loaded.names(), built.names());
        prop_assert_eq!(loaded.call(text.clone()).unwrap(), built.call(text).unwrap());
    }
}
