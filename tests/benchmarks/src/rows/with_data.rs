//! Calls whose arguments are JSON, among 128 methods.

use std::sync::LazyLock;

use foldhash::HashMap;
use jsonrpsee_core::server::RpcModule;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use serde_json::{Value, json};
use sub_lib::{Args, install, package};

use crate::names::{key_of, scrambled, with_names};
use crate::work::{finish, step};
use crate::{Row, Way};

const THREE: &str = r#"{"word": "green tea", "limit": 20, "exact": true}"#;
const DERIVED: &str = "a derived struct, and a direct call";

pub fn rows() -> Vec<Row> {
    let ours = || requesting("a JSON-RPC request, text to text", answer_by_invoke);
    let (values, module) = (value_map(), module());
    let by_jsonrpsee = move |text: &str| {
        String::from(Box::<str>::from(finish(module.raw_json_request(text, 1)).unwrap().0))
    };
    vec![
        Row::new(ours(), requesting("a `match`, with derived structs", answer_by_match), 1.2),
        Row::new(
            ours(),
            requesting("a map of `Fn(Value) -> Value`", move |text| answer_by_map(&values, text)),
            0.8,
        ),
        Row::new(ours(), requesting("jsonrpsee", by_jsonrpsee), 0.35),
        Row::new(
            alone("`invoke`, three arguments", THREE, |text| invoked("search", text)),
            alone(DERIVED, THREE, |text| {
                to_text(&serde_json::from_str::<Query>(text).unwrap().run::<{ key_of("search") }>())
            }),
            1.75,
        ),
        Row::new(
            alone("`invoke`, 100 structs out", r#"{"limit": 100}"#, |text| {
                invoked("list_notes", text)
            }),
            alone(DERIVED, r#"{"limit": 100}"#, |text| {
                to_text(list_notes(serde_json::from_str::<Limit>(text).unwrap().limit))
            }),
            1.15,
        ),
    ]
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Query<'a> {
    word: &'a str,
    limit: u32,
    exact: bool,
}

#[derive(Deserialize)]
struct OwnedQuery {
    word: String,
    limit: u32,
    exact: bool,
}

impl Query<'_> {
    fn run<const KEY: u64>(self) -> u64 {
        step(self.word.len() as u64 + u64::from(self.limit) + u64::from(self.exact), KEY)
    }
}

#[derive(Deserialize)]
struct Limit {
    limit: usize,
}

#[derive(Serialize)]
struct Note {
    id: u64,
    title: String,
    done: bool,
}

package!(Methods);

#[install(into = Methods, invoke)]
fn list_notes(limit: usize) -> &'static [Note] {
    static NOTES: LazyLock<Vec<Note>> = LazyLock::new(|| {
        (0..100)
            .map(|id| Note { id, title: format!("note number {id}"), done: id % 2 == 0 })
            .collect()
    });
    &NOTES[..limit]
}

type ValueMap = HashMap<&'static str, Box<dyn Fn(Value) -> Value>>;

macro_rules! methods {
    ($($name:literal)*) => {
        const NAMES: [&str; 128] = [$($name),*];

        $(const _: () = {
            #[install(into = Methods, as = $name, plugin, invoke)]
            fn method(word: &str, limit: u32, exact: bool) -> u64 {
                Query { word, limit, exact }.run::<{ key_of($name) }>()
            }
        };)*

        fn matched(name: &str, params: &str) -> u64 {
            match name {
                $($name => serde_json::from_str::<Query>(params).unwrap().run::<{ key_of($name) }>(),)*
                _ => panic!("no such method"),
            }
        }

        fn value_map() -> ValueMap {
            let mut map = ValueMap::default();
            $(map.insert($name, Box::new(by_value::<{ key_of($name) }>));)*
            map
        }

        fn module() -> RpcModule<()> {
            let mut module = RpcModule::new(());
            $(register::<{ key_of($name) }>(&mut module, $name);)*
            module
        }
    };
}

with_names!(methods);

fn by_value<const KEY: u64>(params: Value) -> Value {
    let OwnedQuery { word, limit, exact } = serde_json::from_value(params).unwrap();
    json!(Query { word: &word, limit, exact }.run::<KEY>())
}

fn register<const KEY: u64>(module: &mut RpcModule<()>, name: &'static str) {
    module.register_method(name, |params, _, _| params.parse().map(Query::run::<KEY>)).unwrap();
}

#[derive(Deserialize)]
struct Request<'a, Params> {
    id: u64,
    method: &'a str,
    params: Params,
}

#[derive(Serialize)]
struct Response<T> {
    jsonrpc: &'static str,
    id: u64,
    result: T,
}

fn to_text(value: &(impl Serialize + ?Sized)) -> String {
    serde_json::to_string(value).unwrap()
}

fn answer_by_invoke(text: &str) -> String {
    let Request::<Args> { id, method, params } = serde_json::from_str(text).unwrap();
    to_text(&Response { jsonrpc: "2.0", id, result: Methods.invoke(method, (), &params).unwrap() })
}

fn answer_by_match(text: &str) -> String {
    let Request::<&RawValue> { id, method, params } = serde_json::from_str(text).unwrap();
    to_text(&Response { jsonrpc: "2.0", id, result: matched(method, params.get()) })
}

fn answer_by_map(map: &ValueMap, text: &str) -> String {
    let Request::<Value> { id, method, params } = serde_json::from_str(text).unwrap();
    to_text(&Response { jsonrpc: "2.0", id, result: map[method](params) })
}

fn invoked(name: &str, text: &str) -> String {
    let args: Args = serde_json::from_str(text).unwrap();
    Methods.invoke(std::hint::black_box(name), (), &args).unwrap().to_json().unwrap()
}

/// The length and the end, which holds the result's last digits.
fn digest(text: &str) -> u64 {
    u64::from_le_bytes(*text.as_bytes().last_chunk().unwrap()) ^ text.len() as u64
}

fn requesting(way: &'static str, answer: impl Fn(&str) -> String + 'static) -> Way {
    let requests = NAMES.map(|name| {
        format!(r#"{{"jsonrpc": "2.0", "id": 7, "method": "{name}", "params": {THREE}}}"#)
    });
    Way::new(way, move |n| digest(&answer(&requests[scrambled(n)])))
}

fn alone(way: &'static str, args: &'static str, answer: impl Fn(&str) -> String + 'static) -> Way {
    Way::new(way, move |_| digest(&answer(std::hint::black_box(args))))
}
