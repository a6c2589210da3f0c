//! The functions that can be invoked.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;

use futures::executor::block_on;
use serde::{Deserialize, Serialize};
use serde_json::json;
use sub_lib::{
    Args, Error, ErrorKind, Lib, Next, Reply, chain, defer_sub, install, layer, middleware,
    package, pipeline, quote_sub, run,
};

use super::{args, call, call_with};

package!(Shapes);

#[derive(Debug, Default, Deserialize, Serialize, PartialEq)]
struct Point {
    x: i32,
    y: i32,
}

type MaybeText = Option<String>;

#[install(into = Shapes, invoke)]
fn search(
    /// The word to look for.
    word: &str,
    #[arg(default = 10)] limit: usize,
    #[arg(as = "tagName")] tag: Option<&str>,
    r#type: MaybeText,
) -> String {
    format!("{word} {limit} {tag:?} {type:?}", type = r#type)
}

#[test]
fn arguments_come_by_name_or_by_position() {
    for (given, expected) in [
        (r#"{"word": "tea"}"#, "tea 10 None None"),
        (
            r#"{"type": "a", "tagName": "b", "limit": 1, "word": "t\u0065a"}"#,
            r#"tea 1 Some("b") Some("a")"#,
        ),
        (r#"{"word": "tea", "tagName": null}"#, "tea 10 None None"),
        (r#"["tea"]"#, "tea 10 None None"),
        (r#"["tea", 2, null, "a"]"#, r#"tea 2 None Some("a")"#),
    ] {
        assert_eq!(call(&Shapes, "search", given).unwrap(), expected);
    }
}

#[test]
fn the_function_stays_an_ordinary_one() {
    assert_eq!(search("a", 1, None, None), Shapes::search("a", 1, None, None));
    let by_name = run!(
        Shapes,
        "search" as fn(&str, usize, Option<&str>, MaybeText) -> String,
        "a",
        1,
        None,
        None
    );
    assert_eq!(by_name.unwrap(), "a 1 None None");
}

#[test]
fn arguments_come_from_any_self_describing_format() {
    let (toml, yaml) = (
        toml::from_str::<Args>("word = 'tea'").unwrap(),
        serde_yaml::from_str::<Args>("[tea]").unwrap(),
    );
    let (value, ron) =
        (json!({"word": "tea"}), ron::from_str::<Args>(r#"{"word": "tea"}"#).unwrap());
    let owned = args(&String::from(r#"{"word": "tea"}"#)).into_owned();
    for args in [
        toml,
        yaml,
        ron,
        Args::deserialize(&value).unwrap(),
        Args::deserialize(value.clone()).unwrap(),
        owned,
    ] {
        let reply = Shapes.invoke("search", (), &args).unwrap();
        assert_eq!(serde_json::to_value(reply).unwrap(), "tea 10 None None");
    }
}

#[test]
fn the_text_of_a_query_string_fills_numbers() {
    let query: Args = serde_urlencoded::from_str("word=007&limit=2&tagName=a+b").unwrap();
    assert_eq!(call_with(&Shapes, "search", (), &query).unwrap(), r#"007 2 Some("a b") None"#);
    assert!(call(&Shapes, "search", r#"["a", "2"]"#).is_err());
}

#[install(into = Shapes, invoke)]
fn lent(
    point: &Point,
    list: &[u16],
    bytes: &[u8],
    path: &Path,
    words: &[&str],
    maybe: Option<&Point>,
    more: Option<&[i8]>,
) -> String {
    format!(
        "{} {list:?} {bytes:?} {} {words:?} {:?} {more:?}",
        point.x,
        path.display(),
        maybe.map(|point| point.y)
    )
}

#[install(into = Shapes, invoke)]
fn defaults(
    #[arg(default = "a")] text: &str,
    #[arg(default)] list: &[String],
    #[arg(default)] point: &Point,
    #[arg(default = &Point { x: 1, y: 2 })] other: &Point,
    #[arg(default = Some("b"))] maybe: Option<&str>,
    #[arg(default = vec![1, 2])] owned: Vec<u8>,
    #[arg(default)] flag: bool,
) -> String {
    format!("{text} {list:?} {} {} {maybe:?} {owned:?} {flag}", point.x, other.y)
}

#[install(into = Shapes, invoke)]
fn patterns(
    #[arg(as = "pair")] (a, b): (u8, u8),
    mut sum: u8,
    #[arg(as = "unused")] _: (),
    keys: BTreeMap<u8, bool>,
) -> u8 {
    sum += a + b;
    sum + keys.keys().sum::<u8>()
}

#[test]
fn references_defaults_and_patterns_are_filled() {
    let given = r#"[{"x": 1, "y": 2}, [3], "A", "a/b", ["c"], {"x": 0, "y": 4}, [-1]]"#;
    assert_eq!(call(&Shapes, "lent", given).unwrap(), r#"1 [3] [65] a/b ["c"] Some(4) Some([-1])"#);
    let given = r#"[{"x": 1, "y": 2}, [], [7], "", []]"#;
    assert_eq!(call(&Shapes, "lent", given).unwrap(), "1 [] [7]  [] None None");
    assert_eq!(call(&Shapes, "defaults", "null").unwrap(), r#"a [] 0 2 Some("b") [1, 2] false"#);
    let given = r#"["z", ["y"], {"x": 5, "y": 0}, {"x": 0, "y": 6}, null, [], true]"#;
    assert_eq!(call(&Shapes, "defaults", given).unwrap(), r#"z ["y"] 5 6 None [] true"#);
    let given = r#"{"pair": [1, 2], "sum": 3, "unused": null, "keys": {"4": true}}"#;
    assert_eq!(call(&Shapes, "patterns", given).unwrap(), 10);
}

#[install(into = Shapes, invoke)]
fn longest(words: &[String]) -> Option<&str> {
    words.iter().map(String::as_str).max_by_key(|word| word.len())
}

#[install(into = Shapes, invoke)]
fn first<'a>(words: &[&'a str], #[arg(default)] or: &'a str) -> Cow<'a, str> {
    words.first().copied().unwrap_or(or).into()
}

#[install(into = Shapes, invoke)]
#[allow(unknown_lints, mismatched_lifetime_syntaxes)]
fn last(words: &[String]) -> Cow<str> {
    words.last().map_or("", String::as_str).into()
}

#[install(into = Shapes, invoke)]
async fn tail<'a>(
    #[arg(default = &[8, 9])] list: &'a [u32],
    other: Option<&'a Point>,
) -> (&'a [u32], Option<&'a i32>) {
    (&list[1..], other.map(|point| &point.x))
}

#[test]
fn a_result_may_borrow_from_the_arguments() {
    let words = args(r#"[["a", "ccc", "bb"]]"#);
    let replies = ["longest", "first", "last", "longest"]
        .map(|name| Shapes.invoke(name, (), &words).unwrap());
    assert_eq!(serde_json::to_value(replies).unwrap(), json!(["ccc", "a", "bb", "ccc"]));
    for (given, expected) in
        [("[]", json!([[9], null])), (r#"[[1, 2], {"x": 3, "y": 0}]"#, json!([[2], 3]))]
    {
        let given = args(given);
        let reply = block_on(Shapes.invoke_async("tail", (), &given)).unwrap();
        assert_eq!(serde_json::to_value(reply).unwrap(), expected);
    }
}

#[test]
fn only_the_async_call_serves_both_kinds_of_function() {
    assert_eq!(call(&Shapes, "tail", "[]").unwrap_err().kind(), ErrorKind::WrongSignature);
    let spawned = async {
        let given = args(r#"["tea"]"#);
        let reply = Shapes.invoke_async("search", &1, &given).await.unwrap();
        tokio::task::yield_now().await;
        serde_json::to_value(reply).unwrap()
    };
    let runtime = tokio::runtime::Runtime::new().unwrap();
    assert_eq!(runtime.block_on(runtime.spawn(spawned)).unwrap(), "tea 10 None None");
}

#[install(into = Shapes, as = sum_bytes, generics(u8), invoke)]
#[install(into = Shapes, as = sum_floats, generics(f64), invoke)]
#[tracing::instrument(skip_all)]
fn sum<T: std::iter::Sum + Default>(list: Vec<T>, #[arg(default = T::default())] start: T) -> T {
    list.into_iter().chain([start]).sum()
}

#[install(into = Shapes, invoke)]
fn gated(#[cfg(false)] absent: u8, #[cfg_attr(true, arg(default = 1))] present: u8) -> u8 {
    present
}

macro_rules! declare {
    ($name:ident, $param:ident: $ty:ty = $default:expr) => {
        #[install(into = Shapes, invoke)]
        fn $name(#[arg(default = $default)] $param: $ty) -> usize {
            $param.len()
        }
    };
}

declare!(declared, call: &[u8] = b"ab");

#[test]
fn generics_stacked_attributes_and_macros_work() {
    assert_eq!(call(&Shapes, "sum_bytes", "[[1, 2]]").unwrap(), 3);
    assert_eq!(call(&Shapes, "sum_floats", "[[1], 0.5]").unwrap(), 1.5);
    assert_eq!(call(&Shapes, "gated", "[]").unwrap(), 1);
    assert_eq!(call(&Shapes, "gated", "[2]").unwrap(), 2);
    assert_eq!(call(&Shapes, "declared", "{}").unwrap(), 2);
}

#[layer]
fn doubled(n: u32, next: Next) -> u32 {
    next.call(n) * 2
}

chain! {
    #[install(into = Shapes, invoke)]
    fn chained(#[arg(default = " a ")] text: &str) -> String = str::trim, str::to_uppercase;
}

pipeline! {
    #[install(into = Shapes, invoke)]
    fn piped(#[arg(default = 3)] n: u32) -> Result<Option<u32>, String> =
        only: |n| sub_lib::Flow::Success(n + 1);
}

middleware! {
    #[install(into = Shapes, invoke)]
    fn wrapped(#[arg(default = 3)] n: u32) -> u32 = doubled() => |n| n + 1;
}

defer_sub! {
    #[install(into = Shapes, invoke)]
    fn deferred(/** How many. */ #[arg(default = 3)] n: u32) -> u32 = { let step = 2; move |n| n + step };
}

quote_sub! {
    #[install(into = Shapes, invoke)]
    fn quoted(/** How many. */ #[arg(default = 3)] n: u32) -> u32 = { n * n };
}

#[test]
fn the_items_of_the_other_macros_can_be_invoked() {
    let results = ["chained", "piped", "wrapped", "deferred", "quoted"]
        .map(|name| call(&Shapes, name, "{}").unwrap());
    assert_eq!(json!(results), json!(["A", 4, 8, 5, 9]));
}

struct Request<'a> {
    name: &'a str,
    args: Args<'a>,
}

#[layer]
fn ping<'a>(request: &'a Request<'a>, next: Next) -> Result<Reply<'a>, Error> {
    if request.name == "ping" { Ok(Reply::new("pong")) } else { next.call(request) }
}

middleware! {
    fn serve<'a>(request: &'a Request<'a>) -> Result<Reply<'a>, Error> =
        ping() => |request| Shapes.invoke(request.name, (), &request.args);
}

#[test]
fn a_layer_can_answer_itself() {
    for (name, expected) in [("ping", json!("pong")), ("gated", json!(1))] {
        let request = Request { name, args: Args::default() };
        assert_eq!(serde_json::to_value(serve(&request).unwrap()).unwrap(), expected);
    }
}

#[test]
fn a_sub_can_be_invoked_under_any_name_and_in_any_library() {
    let lib =
        Lib::new().with("other", Shapes.has("gated").unwrap().set_subname("renamed")).unwrap();
    assert_eq!(call(&lib, "other", "[]").unwrap(), 1);
    assert_eq!(call(&Shapes.fork(), "gated", "[]").unwrap(), 1);
}
