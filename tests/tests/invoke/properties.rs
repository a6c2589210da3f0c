//! `invoke` beside a derived struct with a direct call, and beside its own schema.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use sub_lib::{Args, ErrorKind, install, package, sub};

use super::{args, call, call_with};

package!(Orders);

#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(tag = "kind", deny_unknown_fields)]
enum Delivery {
    Pickup,
    Post { days: u16 },
}

#[install(into = Orders, schema)]
fn order(
    item: &str,
    #[arg(default = 1)] count: i32,
    #[arg(as = "giftNote")] note: Option<String>,
    #[arg(default)] sizes: &[u8],
    delivery: Option<Delivery>,
    #[arg(default)] extras: BTreeMap<u8, (bool, f64)>,
) -> Value {
    json!([item, count, note, sizes, delivery, extras])
}

/// Declares the struct that serde would make of the same parameters.
macro_rules! derived {
    ($(#[$attribute:meta])* $name:ident) => {
        #[derive(Deserialize, JsonSchema)]
        $(#[$attribute])*
        struct $name {
            item: String,
            #[serde(default = "one")]
            count: i32,
            #[serde(default, rename = "giftNote")]
            note: Option<String>,
            #[serde(default)]
            sizes: Vec<u8>,
            #[serde(default)]
            delivery: Option<Delivery>,
            #[serde(default)]
            extras: BTreeMap<u8, (bool, f64)>,
        }

        impl $name {
            fn run(self) -> Value {
                order(&self.item, self.count, self.note, &self.sizes, self.delivery, self.extras)
            }
        }
    };
}

derived!(
    #[serde(deny_unknown_fields)]
    Derived
);
derived!(Open);

#[install(into = Orders, schema)]
fn flattened(#[arg(flatten)] order: Open) -> Value {
    order.run()
}

static WITH_CLOSURE: LazyLock<sub_lib::Lib> = LazyLock::new(|| {
    let closure = sub!(
        #[invoke]
        |item: &str,
         #[arg(default = 1)] count: i32,
         #[arg(as = "giftNote")] note: Option<String>,
         #[arg(default)] sizes: &[u8],
         delivery: Option<Delivery>,
         #[arg(default)] extras: BTreeMap<u8, (bool, f64)>| order(
            item, count, note, sizes, delivery, extras
        )
    );
    Orders.fork().with("closure", closure).unwrap()
});

/// The arguments as they are, and under each mix of the tolerances.
fn under_each_tolerance(text: &str) -> [Args<'_>; 4] {
    let strict = args(text);
    [
        strict.clone(),
        strict.clone().ignore_unknown(),
        strict.clone().lenient(),
        strict.lenient().ignore_unknown(),
    ]
}

fn one() -> i32 {
    1
}

fn any_json() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        prop_oneof![-2..300_i64, any::<i64>()].prop_map(Value::from),
        (-9..9).prop_map(|n| Value::from(f64::from(n) + 0.5)),
        "[a-c\\n\"é]{0,3}".prop_map(Value::from),
    ];
    leaf.prop_recursive(3, 12, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
            prop::collection::btree_map("kind|days|item|[1-9]", inner, 0..3)
                .prop_map(|map| json!(map)),
        ]
    })
}

/// Each argument is mostly right, so that many calls pass and many have just one fault.
fn entries() -> impl Strategy<Value = Vec<(&'static str, Option<Value>)>> {
    let right = [
        ("item", json!("tea\n")),
        ("count", json!(-3)),
        ("giftNote", json!("é")),
        ("sizes", json!([0, 255])),
        ("delivery", json!({"kind": "Post", "days": 2})),
        ("extras", json!({"7": [true, 1]})),
    ];
    let entry = |(name, right)| {
        let sloppy =
            prop_oneof![Just(Value::Null), Just(Value::to_string(&right).into()), any_json()];
        let value =
            prop_oneof![7 => Just(Some(right)), 2 => Just(None), 1 => sloppy.prop_map(Some)];
        (Just(name), value).boxed()
    };
    let unknown = (Just("note"), prop::option::weighted(0.1, any_json())).boxed();
    right.into_iter().map(entry).chain([unknown]).collect::<Vec<_>>()
}

fn by_name(entries: &[(&str, Option<Value>)]) -> Value {
    let given = entries.iter().filter_map(|(name, value)| Some((name.to_string(), value.clone()?)));
    given.collect::<Map<_, _>>().into()
}

/// A `&[u8]` also takes a string, as serde's does, but the struct's `Vec<u8>` does not.
fn has_text_for_bytes(entries: &[(&str, Option<Value>)]) -> bool {
    entries[3].1.as_ref().is_some_and(Value::is_string)
}

static VALIDATOR: LazyLock<jsonschema::Validator> = LazyLock::new(|| {
    jsonschema::draft202012::new(&Orders.has("order").unwrap().input_schema().unwrap()).unwrap()
});

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn invoke_gives_what_a_derived_struct_and_a_direct_call_give(entries in entries()) {
        prop_assume!(!has_text_for_bytes(&entries));
        let by_position: Value = entries.iter().map_while(|(_, value)| value.clone()).collect();
        for text in [by_name(&entries).to_string(), by_position.to_string()] {
            let direct = serde_json::from_str(&text).map(Derived::run);
            prop_assert_eq!(call(&Orders, "order", &text).ok(), direct.ok(), "{}", text);
        }
    }

    #[test]
    fn what_passes_strictly_gives_the_same_under_each_tolerance(entries in entries()) {
        let by_position: Value = entries.iter().map_while(|(_, value)| value.clone()).collect();
        for (name, given) in [("order", by_name(&entries)), ("order", by_position.clone()), ("flattened", by_position)] {
            let results = under_each_tolerance(&given.to_string()).map(|args| call_with(&Orders, name, (), &args).ok());
            let [strict, ignoring, lenient, both] = &results;
            for (narrow, wide) in [(strict, ignoring), (strict, lenient), (ignoring, both), (lenient, both)] {
                prop_assert!(narrow.is_none() || narrow == wide, "{}: {:?}", given, results);
            }
        }
    }

    #[test]
    fn ignoring_unknown_names_takes_what_a_derived_struct_takes(entries in entries()) {
        prop_assume!(!has_text_for_bytes(&entries));
        let text = by_name(&entries).to_string();
        let found = call_with(&Orders, "order", (), &args(&text).ignore_unknown());
        prop_assert_eq!(found.ok(), serde_json::from_str(&text).map(Open::run).ok(), "{}", text);
    }

    #[test]
    fn parameters_a_flattened_struct_and_a_closure_agree(entries in entries()) {
        prop_assume!(!has_text_for_bytes(&entries));
        for args in under_each_tolerance(&by_name(&entries).to_string()) {
            let [plain, flattened, closure] =
                ["order", "flattened", "closure"].map(|name| call_with(&WITH_CLOSURE, name, (), &args).ok());
            prop_assert_eq!((&flattened, &closure), (&plain, &plain), "{:?}", args);
        }
    }

    #[test]
    fn the_schema_passes_what_invoke_passes(entries in entries()) {
        let is_null = |at: usize| entries[at].1 == Some(Value::Null);
        prop_assume!(!has_text_for_bytes(&entries) && !is_null(2) && !is_null(4));
        let given = by_name(&entries);
        // The schema cannot say in which order a tuple's types come, nor that a map's keys are numbers.
        prop_assume!(entries[5].1.as_ref().and_then(Value::as_object).is_none_or(|extras| extras.is_empty() || extras.get("7") == Some(&json!([true, 1]))));
        prop_assert_eq!(VALIDATOR.is_valid(&given), call(&Orders, "order", &given.to_string()).is_ok(), "{}", given);
    }

    #[test]
    fn any_data_gives_a_reply_or_a_clean_error(name in "order|.{0,6}", data in any_json()) {
        let args = Args::deserialize(&data).unwrap();
        prop_assert_eq!(&serde_json::to_value(&args).unwrap(), &data);
        if let Err(error) = Orders.invoke(&name, (), &args) {
            prop_assert!(matches!(error.kind(), ErrorKind::InvalidArguments | ErrorKind::UnknownName));
            prop_assert!(error.errors().iter().all(|fault| !fault.to_string().contains(char::is_control)));
        }
    }
}
