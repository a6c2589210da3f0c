//! Which subs serve as named stages, and that all others still install.

#![allow(clippy::ptr_arg, clippy::needless_lifetimes, reason = "the shapes are what is tested")]

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::{Value, json};
use sub_lib::{Chain, Error, ErrorKind, Lib, StageOptions, StageSpec, curry, install, sub};

fn load<T>(lib: &Lib, stage: Value) -> Result<Chain<T>, Error> {
    Chain::from_spec(lib, &[serde_json::from_value::<StageSpec>(stage).unwrap()])
}

#[derive(Debug)]
struct Refused;

impl std::fmt::Display for Refused {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("refused")
    }
}

impl std::error::Error for Refused {}

type Checked<T> = Result<T, Refused>;

struct Stages;

#[install]
impl Stages {
    fn owned(text: String) -> String {
        text + "!"
    }
    fn shared(text: &String) -> String {
        format!("{text}!")
    }
    fn part(text: &str, end: usize) -> &str {
        &text[..end]
    }
    fn constant(_: &str) -> &'static str {
        "!"
    }
    fn cow(text: &str) -> Cow<'_, str> {
        text.into()
    }
    #[allow(unknown_lints, mismatched_lifetime_syntaxes)]
    fn hidden(text: &str) -> Cow<str> {
        text[1..].into()
    }
    fn edit(text: &mut String, end: char) {
        text.push(end);
    }
    fn look(_: &str) {}
    fn aliased(text: &str) -> Checked<&str> {
        text.get(1..).ok_or(Refused)
    }
    fn edit_checked(text: &mut String) -> std::io::Result<()> {
        text.clear();
        Ok(())
    }
    fn boxed(text: &str) -> Result<String, Box<dyn std::error::Error>> {
        Ok(text.repeat(2))
    }
    fn worded(text: String) -> Result<String, &'static str> {
        Ok(text)
    }
    fn strip<'a>(text: &'a str, prefix: &str) -> &'a str {
        text.trim_start_matches(prefix)
    }
    fn pick<'a>(text: &'a str, other: &'a str, when: &str) -> Result<Cow<'a, str>, String> {
        Ok(if text == when { other } else { text }.into())
    }
    fn lists(text: String, words: &[String], path: &Path, numbers: Vec<u8>) -> String {
        format!("{text} {words:?} {path:?} {numbers:?}")
    }
    #[allow(clippy::too_many_arguments)]
    fn most(
        text: &str,
        a: u8,
        b: u8,
        c: u8,
        d: u8,
        e: u8,
        f: u8,
        g: u8,
        h: u8,
        i: u8,
        j: &u8,
        k: &str,
    ) -> String {
        format!("{text}{}{k}", a + b + c + d + e + f + g + h + i + j)
    }
    fn maybe(text: &str) -> Option<&str> {
        text.strip_prefix('#')
    }
    fn fill(text: Option<String>, with: &str) -> Option<String> {
        text.or_else(|| Some(with.to_owned()))
    }
}

#[test]
fn every_shape_works_whole_and_inside_an_option() {
    let lib = &Lib::of::<Stages>();
    for (name, args, expected) in [
        ("owned", json!([]), "ab!"),
        ("shared", json!([]), "ab!"),
        ("part", json!([1]), "a"),
        ("constant", json!([]), "!"),
        ("cow", json!([]), "ab"),
        ("hidden", json!([]), "b"),
        ("edit", json!(["c"]), "abc"),
        ("look", json!([]), "ab"),
        ("aliased", json!([]), "b"),
        ("edit_checked", json!([]), ""),
        ("boxed", json!([]), "abab"),
        ("worded", json!([]), "ab"),
        ("strip", json!(["a"]), "b"),
        ("pick", json!(["other", "ab"]), "other"),
        ("lists", json!([["w"], "p", [1]]), r#"ab ["w"] "p" [1]"#),
        ("most", json!([1, 1, 1, 1, 1, 1, 1, 1, 1, 1, "k"]), "ab10k"),
    ] {
        let whole = load::<String>(lib, json!({"sub": name, "args": args})).unwrap();
        assert_eq!(whole.call("ab".into()).unwrap(), expected, "{name}");
        let inner =
            load::<Option<String>>(lib, json!({"sub": name, "args": args, "on_undef": "skip"}))
                .unwrap();
        assert_eq!(inner.call(Some("ab".into())).unwrap().as_deref(), Some(expected), "{name}");
        assert_eq!(inner.call(None).unwrap(), None, "{name}");
    }
}

#[test]
fn only_a_chain_of_options_takes_optional_results_and_values() {
    let lib = &Lib::of::<Stages>();
    let maybe = load::<Option<String>>(lib, json!({"sub": "maybe", "on_undef": "skip"})).unwrap();
    assert_eq!(maybe.call(Some("#a".into())).unwrap().as_deref(), Some("a"));
    assert_eq!(maybe.call(Some("a".into())).unwrap(), None);
    let fill = load::<Option<String>>(lib, json!({"sub": "fill", "args": ["-"]})).unwrap();
    assert_eq!(fill.call(None).unwrap().as_deref(), Some("-"));
    assert_eq!(load::<String>(lib, json!("maybe")).unwrap_err().kind(), ErrorKind::WrongSignature);
}

#[derive(Debug, PartialEq)]
struct Meters(u32);

#[install]
impl Meters {
    fn add(self, more: u32) -> Self {
        Self(self.0 + more)
    }
    fn double(&mut self) {
        self.0 *= 2;
    }
}

#[test]
fn methods_of_a_users_type_are_stages() {
    let lib = &Lib::of::<Meters>();
    let mut chain = load::<Meters>(lib, json!({"sub": "add", "args": [1]})).unwrap();
    assert_eq!(chain.append_named(lib, "double").unwrap().call(Meters(1)).unwrap(), Meters(4));
    let error =
        load::<Option<Meters>>(lib, json!({"sub": "double", "on_undef": "blank"})).unwrap_err();
    assert!(error.to_string().contains("implements `Default`"), "{error}");
}

#[install(into = "named::generic", generics(i64))]
fn add<N: std::ops::Add<Output = N>>(a: N, b: N) -> N {
    a + b
}

#[install(into = "named::generic")]
fn parent(path: &Path) -> Option<PathBuf> {
    path.parent().map(Path::to_owned)
}

#[test]
fn generic_instances_and_other_views_are_stages() {
    let lib = &Lib::package("named::generic");
    let blank = load::<Option<i64>>(lib, json!({"sub": "add", "args": [-2], "on_undef": "blank"}));
    assert_eq!(blank.unwrap().call(None).unwrap(), Some(-2));
    let up = load::<Option<PathBuf>>(lib, json!({"sub": "parent", "on_undef": "skip"})).unwrap();
    assert_eq!(up.call(Some("a/b".into())).unwrap(), Some("a".into()));
}

#[test]
fn closures_coderefs_and_curried_subs_are_stages() {
    fn identity<T: Send + Sync + 'static>() -> sub_lib::AnySub {
        sub!(|value: T| -> T { value }).into()
    }
    let lib = Lib::new();
    lib.install("repeat", sub!(|text: &str, times: usize| text.repeat(times))).unwrap();
    lib.install("prefix", sub!(|prefix: &str, text: &str| format!("{prefix}{text}"))).unwrap();
    lib.install("curried", curry!(lib, "prefix" as fn(&str, &str) -> String, " >").unwrap())
        .unwrap();
    lib.install("coderef", Chain::<String>::new().append(str::trim).coderef()).unwrap();
    lib.install("push", sub!(|text: &mut String| text.push('!')).set_subname("renamed")).unwrap();
    lib.install("generic", identity::<String>()).unwrap();
    let stages = json!([{"sub": "repeat", "args": [2]}, "curried", "coderef", "push", "generic"]);
    let specs: Vec<StageSpec> = serde_json::from_value(stages).unwrap();
    assert_eq!(Chain::from_spec(&lib, &specs).unwrap().call(String::from("a")).unwrap(), ">aa!");
    let mut optional = Chain::<Option<String>>::with_defaults(StageOptions::new().on_undef_blank());
    assert_eq!(
        optional.append_spec(&lib, &specs).unwrap().call(None).unwrap().as_deref(),
        Some(">!")
    );
}

#[install(into = "named::plain")]
fn negate(n: i32) -> i32 {
    -n
}

#[test]
fn an_installed_function_that_needs_no_adapter_follows_its_options() {
    let lib = &Lib::package("named::plain");
    let mut chain = load::<i32>(lib, json!("negate")).unwrap();
    assert_eq!(chain.clone().call(1).unwrap(), -1);
    let negate = lib.get::<sub_lib::sig!(fn(i32) -> i32)>("negate").unwrap();
    assert_eq!(chain.append(&negate).call(1).unwrap(), 1);
    assert!(load::<i32>(lib, json!({"sub": "negate", "result": "discard"})).is_err());
    assert!(chain.append_with(negate, (), StageOptions::new().result_discard()).call(1).is_err());
    let blank = load::<Option<i32>>(lib, json!({"sub": "negate", "on_undef": "blank"})).unwrap();
    assert_eq!(blank.call(None).unwrap(), Some(0));
}

#[derive(Clone, Deserialize)]
struct Borrowing<'a>(#[allow(dead_code)] &'a str);

#[derive(Clone, Deserialize)]
struct Static {
    #[allow(dead_code)]
    text: &'static str,
}

#[derive(Debug)]
struct Lent<'a>(&'a str);

impl std::fmt::Display for Lent<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.0)
    }
}

impl std::error::Error for Lent<'_> {}

type Word<'a> = &'a str;
struct Opaque;
struct Others;

/// That these compile is most of the test.
#[install]
#[allow(unknown_lints, mismatched_lifetime_syntaxes, clippy::result_unit_err)]
impl Others {
    fn nested(text: String, _: &[&str], _: Vec<&str>) -> String {
        text
    }
    fn hidden_argument(text: String, _: Borrowing) -> String {
        text
    }
    fn hidden_behind_reference(text: String, _: &Borrowing) -> String {
        text
    }
    fn static_argument(text: String, _: Static, _: &'static str) -> String {
        text
    }
    fn hidden_error(text: &str) -> Result<String, Lent> {
        Err(Lent(text))
    }
    fn borrowed_error(text: &str) -> Result<String, &str> {
        Err(text)
    }
    fn hidden_value(text: Cow<str>) -> Cow<str> {
        text
    }
    fn alias(text: Word, _: u8) -> Word {
        text
    }
    fn same_twice<'a>(lent: &'a Lent<'a>) -> Lent<'a> {
        Lent(lent.0)
    }
    fn invariant<'a>(list: &mut Vec<&'a str>, word: &'a str) {
        list.push(word);
    }
    fn unit(_: &()) {}
    fn unit_checked(_: &()) -> Checked<()> {
        Ok(())
    }
    fn unit_owned((): ()) {}
    fn no_error(text: String) -> Result<String, ()> {
        Ok(text)
    }
    fn opaque(text: String, _: Opaque) -> String {
        text
    }
    fn unsendable(text: String, _: std::rc::Rc<u8>) -> String {
        text
    }
    fn callback(
        text: String,
        edit: &dyn Fn(&str) -> String,
        _: for<'a> fn(&'a str) -> &'a str,
    ) -> String {
        edit(&text)
    }
    fn pointer(f: fn(&str) -> &str) -> fn(&str) -> &str {
        f
    }
    fn unsized_view(_: &std::ffi::CStr, _: &mut [u8]) {}
    fn unsized_edit(_: &mut str) {}
    fn object(_: &(dyn std::fmt::Debug + Send)) {}
    fn never(_: String) -> ! {
        panic!("never called")
    }
    fn nothing() -> String {
        String::new()
    }
    fn consumes(_: String) {}
    async fn waits(text: String) -> String {
        text
    }
}

#[test]
fn a_function_of_another_shape_installs_and_is_refused_as_a_stage() {
    let lib = Lib::of::<Others>();
    assert_eq!(lib.names().len(), 25);
    for name in lib.names() {
        let error = Chain::<String>::new().append_named(&lib, &name).unwrap_err();
        assert_eq!(error.name(), Some(&*name));
    }
    assert!(Chain::<()>::new().append_named(&lib, "unit").unwrap().call(()).is_ok());
}
