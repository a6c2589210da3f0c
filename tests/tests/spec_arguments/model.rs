//! Types that cover serde's data model, and random values of them.

use std::collections::BTreeMap;
use std::fmt;

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use serde::de::Visitor;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

macro_rules! model {
    ($($item:item)*) => {
        $(#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)] $item)*
    };
}

model! {
    pub struct Unit;
    #[derive(Eq, PartialOrd, Ord)]
    pub struct Newtype<T>(pub T);
    pub struct Pair(pub u8, pub String);
    pub struct Fields { pub a: Option<u8>, pub b: Option<f64> }
    #[derive(Eq, PartialOrd, Ord)]
    pub enum Letter { A, B }
    pub enum Shape { A, New(f64), Tuple(u8, u8), Struct { a: u8 } }
    #[serde(untagged)]
    pub enum Untagged { Integer(i64), Float(f64), Text(String), List(Vec<f64>), Point { x: f64 } }
    #[serde(tag = "kind")]
    pub enum Internal { A, Point { x: f64 } }
    #[serde(tag = "kind", content = "x")]
    pub enum Adjacent { A, Point(f64) }
    pub struct Flattened { pub a: u8, #[serde(flatten)] pub rest: BTreeMap<String, f64> }
    pub struct Everything {
        scalars: (bool, i8, i64, u64, f32, f64, char, String),
        structs: (Newtype<i32>, Pair, Fields),
        shapes: Vec<Shape>,
        buffered: (Untagged, Internal, Adjacent, Flattened),
        by_number: BTreeMap<Newtype<i16>, Vec<u8>>,
        by_flag: BTreeMap<bool, BTreeMap<char, BTreeMap<Letter, u8>>>,
    }
}

/// Takes bytes and nothing else.
#[derive(Clone, Debug, PartialEq)]
pub struct Bytes(pub Vec<u8>);

impl<'de> Deserialize<'de> for Bytes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_byte_buf(Bytes(Vec::new()))
    }
}

impl Visitor<'_> for Bytes {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("bytes")
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Self, E> {
        Ok(Self(bytes.to_vec()))
    }
}

/// A float that can be a key.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FloatKey(u64);

impl<'de> Deserialize<'de> for FloatKey {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        f64::deserialize(deserializer).map(|float| Self(float.to_bits()))
    }
}

/// Data of no type in particular, which every format can write.
#[derive(Clone, Debug)]
pub enum Loose {
    Bool(bool),
    Integer(i64),
    Float(f64),
    Text(&'static str),
    List(Vec<Loose>),
    Map(BTreeMap<&'static str, Loose>),
}

impl Serialize for Loose {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Bool(value) => value.serialize(serializer),
            Self::Integer(value) => value.serialize(serializer),
            Self::Float(value) => value.serialize(serializer),
            Self::Text(value) => value.serialize(serializer),
            Self::List(value) => value.serialize(serializer),
            Self::Map(value) => value.serialize(serializer),
        }
    }
}

/// These have few digits, because serde_json's own reader rounds long ones inexactly.
fn float() -> impl Strategy<Value = f64> {
    (-999_999..999_999, 0..6).prop_map(|(digits, places)| f64::from(digits) / 10_f64.powi(places))
}

pub fn loose() -> impl Strategy<Value = Loose> {
    const WORDS: &[&str] = &[
        "a", "b", "x", "kind", "A", "New", "Tuple", "Struct", "Point", "0", "1", "-1", "1.5",
        "true", "",
    ];
    let word = || prop::sample::select(WORDS);
    let leaf = prop_oneof![
        any::<bool>().prop_map(Loose::Bool),
        prop_oneof![-1..3_i64, any::<i64>()].prop_map(Loose::Integer),
        float().prop_map(Loose::Float),
        word().prop_map(Loose::Text),
    ];
    leaf.prop_recursive(2, 6, 2, move |inner| {
        prop_oneof![
            vec(inner.clone(), 0..3).prop_map(Loose::List),
            btree_map(word(), inner, 0..3).prop_map(Loose::Map),
        ]
    })
}

pub fn everything() -> impl Strategy<Value = Everything> {
    let text = || "[ -~é\n]{0,6}";
    let single = float().prop_map(|float| float as f32);
    let (flag, byte, letter) = (any::<bool>, any::<u8>, || prop::char::range('0', 'z'));
    let scalars =
        (flag(), any::<i8>(), any::<i64>(), any::<u64>(), single, float(), letter(), text());
    let structs = (
        any::<i32>().prop_map(Newtype),
        (byte(), text()).prop_map(|(a, b)| Pair(a, b)),
        (any::<Option<u8>>(), prop::option::of(float())).prop_map(|(a, b)| Fields { a, b }),
    );
    let shape = prop_oneof![
        Just(Shape::A),
        float().prop_map(Shape::New),
        (byte(), byte()).prop_map(|(a, b)| Shape::Tuple(a, b)),
        byte().prop_map(|a| Shape::Struct { a }),
    ];
    let buffered = (
        prop_oneof![
            any::<i64>().prop_map(Untagged::Integer),
            float().prop_map(Untagged::Float),
            text().prop_map(Untagged::Text),
            vec(float(), 0..3).prop_map(Untagged::List),
            float().prop_map(|x| Untagged::Point { x }),
        ],
        prop_oneof![Just(Internal::A), float().prop_map(|x| Internal::Point { x })],
        prop_oneof![Just(Adjacent::A), float().prop_map(Adjacent::Point)],
        (byte(), btree_map("[x-z]", float(), 0..3)).prop_map(|(a, rest)| Flattened { a, rest }),
    );
    let by_number = btree_map(any::<i16>().prop_map(Newtype), vec(byte(), 0..3), 0..3);
    let by_letter = btree_map(prop_oneof![Just(Letter::A), Just(Letter::B)], byte(), 0..2);
    let by_flag = btree_map(flag(), btree_map(letter(), by_letter, 0..2), 0..3);
    (scalars, structs, vec(shape, 0..4), buffered, by_number, by_flag).prop_map(
        |(scalars, structs, shapes, buffered, by_number, by_flag)| Everything {
            scalars,
            structs,
            shapes,
            buffered,
            by_number,
            by_flag,
        },
    )
}
